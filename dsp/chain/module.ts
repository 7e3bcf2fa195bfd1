// How a module declares its methods. processor.as.ts has what each of them does on the audio path.
import type { Handle } from '../kernels/address.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import type { ChoiceId, ChoiceName, ParameterId, ToggleId } from '../parameters/table.ts';

export interface Format {
  readonly rateHz: number;
  /** 1 or 2. */
  readonly channels: number;
}

export interface Mode extends Format {
  readonly lowLatency: boolean;
}

/**
 * Conditions, all of which must hold. A list of names accepts any of them. A toggle that is being smoothed counts as on,
 * and `ultrasonic` says whether the output is a carrier.
 */
export type Choices = { readonly [Id in ChoiceId]?: ChoiceName<Id> | readonly ChoiceName<Id>[] } & {
  readonly [Id in ToggleId | 'ultrasonic']?: boolean;
};

/** Something that the user should be told about the settings, such as a method that falls back to another. */
export interface Notice<Id extends string = ParameterId> {
  /** The id of the parameter concerned. */
  readonly parameter: Id;
  readonly text: string;
}

/** One way in which a module can do its job. */
export interface Method {
  readonly name: string;
  /** The choices that select it. Without any, it takes all that the methods listed before it leave. */
  readonly when?: Choices;
  create(kernels: Kernels, setup: Handle<'Setup'>): Handle<'Processor'>;
}

export interface Module {
  /** What all of its methods need, such as its switch. */
  readonly when: Choices;
  /** The methods that work in this mode. The first whose choices match runs. */
  methods(mode: Mode): readonly Method[];
  /** Also asked while the module is off, unless another runs in its place. */
  notices?(values: Float64Array, mode: Mode): Notice[];
}
