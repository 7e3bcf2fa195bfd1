// What a module gives the chain, and what it gets.
import type { Block } from '../blocks/block.ts';
import type { Arena, Doubles } from '../kernels/arena.ts';
import type { Choices } from '../parameters/selector.ts';
import type { ParameterId } from '../parameters/table.ts';

export interface Format {
  readonly rateHz: number;
  /** 1 or 2. */
  readonly channels: number;
}

export interface Mode extends Format {
  readonly lowLatency: boolean;
}

/** All that is fixed for a processor's life. */
export interface Setup extends Mode {
  /** The length of every block that it gets: a power of two, and at least 4. */
  readonly quantumFrames: number;
  /** The most latency that it may have. */
  readonly budgetFrames: number;
  /** The latency of the stages before it. */
  readonly upstreamFrames: number;
  readonly arena: Arena;
  readonly readouts: Float64Array;
  /** False in a render that no editor can watch. Work that serves only a display may then be left out. */
  readonly displayed: boolean;
  /** For the editor: a bass method adds the harmonics that it made to this quantum, as one channel. */
  readonly harmonics: Doubles;
  /** The chain's input, in time with the output of its last stage. */
  readonly dry: Block;
}

/** One method of a module. Its constructor may allocate; nothing else may. */
export interface Processor {
  /** Within the budget. The stage makes up the rest. */
  readonly latencyFrames: number;
  /** Takes the smoothed values, by slot. Called before `reset`, and before `process` whenever any value has moved. */
  configure(values: Float64Array): void;
  /** Clears its state, and jumps to what was configured. */
  reset(): void;
  /** Works on one quantum in place. The samples are finite and within +-60 dBFS. */
  process(block: Block): void;
}

/** Something that the user should be told about the settings, such as a method that falls back to another. */
export interface Notice<Id extends string = ParameterId> {
  /** The id of the parameter concerned. */
  readonly parameter: Id;
  readonly text: string;
}

/** One way in which a module can do its job. */
export interface Method {
  readonly name: string;
  /** The choices that select it, by name. Without any, it takes all that the methods listed before it leave. */
  readonly when?: Choices;
  create(setup: Setup): Processor;
}

export interface Module {
  /** The methods that work in this mode. The first whose choices match runs. */
  methods(mode: Mode): readonly Method[];
  /** Runs on the audio path. */
  isOn(values: Float64Array, mode: Mode): boolean;
  /** Also asked while the module is off, unless another runs in its place. */
  notices?(values: Float64Array, mode: Mode): Notice[];
}
