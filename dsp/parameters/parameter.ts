// What a parameter is. A description holds no value, so the DSP, the hosts and the editor all share it.
// Once released, an id, a default, a range and the order of choices stay as they are: stored automation relies on them.

interface Description {
  /** `group.name`, or a bare name for the whole plugin. */
  readonly id: string;
  /** Short: hosts and the editor put the group's name before it. */
  readonly name: string;
  readonly help: string;
  /** How long a change takes to arrive. A toggle with a time moves through the values between 0 and 1. */
  readonly smoothingMs: number;
  readonly automatable: boolean;
  /**
   * `sound` belongs in presets. `audition` is for monitoring: no preset holds it, and a host's offline render ignores
   * it. `host` belongs to the host alone.
   */
  readonly role: 'sound' | 'audition' | 'host';
  /** One of its module's main controls, which the editor never folds away. */
  readonly prominent: boolean;
  /** Its value in a preset or state of format version 1, which is older than it, where the default would sound different. */
  readonly version1?: PlainValue;
}

export interface NumberParameter extends Description {
  readonly kind: 'number';
  readonly min: number;
  readonly max: number;
  readonly default: number;
  readonly unit: string;
  readonly skew: 'linear' | 'log';
  /** Places shown after the point. */
  readonly decimals: number;
}

export interface ToggleParameter extends Description {
  readonly kind: 'toggle';
  readonly default: boolean;
}

export interface ChoiceParameter<Name extends string = string> extends Description {
  readonly kind: 'choice';
  readonly choices: readonly Name[];
  readonly default: Name;
}

export type Parameter = NumberParameter | ToggleParameter | ChoiceParameter;

/** A value as presets and people write it. The audio path has a number for it: 0 or 1, or the index of a choice. */
export type PlainValue = number | boolean | string;

const USUAL = { automatable: true, role: 'sound', prominent: false } as const;
type Declaration<P extends Parameter, Optional extends keyof P = never> = Omit<
  P,
  'kind' | Optional | keyof typeof USUAL | 'smoothingMs'
> &
  Partial<Omit<P, 'kind'>>;

// Each keeps the id, and the names of the choices, as literal types: table.ts gathers them into unions.

export const number = <const Id extends string>(
  declaration: Declaration<NumberParameter, 'skew' | 'decimals'> & { id: Id },
): NumberParameter & { readonly id: Id } => ({
  ...USUAL,
  kind: 'number',
  smoothingMs: 50,
  skew: 'linear',
  decimals: 1,
  ...declaration,
});

export const toggle = <const Id extends string>(
  declaration: Declaration<ToggleParameter> & { id: Id },
): ToggleParameter & { readonly id: Id } => ({
  ...USUAL,
  kind: 'toggle',
  smoothingMs: 0,
  ...declaration,
});

export const choice = <const Id extends string, const Name extends string>(
  declaration: Omit<Declaration<ChoiceParameter>, 'smoothingMs' | 'choices' | 'default'> & {
    id: Id;
    choices: readonly Name[];
    default: NoInfer<Name>;
  },
): ChoiceParameter<Name> & { readonly id: Id } => ({
  ...USUAL,
  kind: 'choice',
  smoothingMs: 0,
  ...declaration,
});
