// What a module gives the chain, and what it gets.
import { Block, createBlock } from '../kernels/arrays.as.ts';

/** All that is fixed for a processor's life. */
export class Setup {
  readonly quantumSeconds: f64;

  constructor(
    readonly rateHz: f64,
    /** 1 or 2. */
    readonly channels: i32,
    readonly lowLatency: boolean,
    /** The length of every block that it gets: a power of two, and at least 4. */
    readonly quantumFrames: i32,
    /** The most latency that it may have. */
    readonly budgetFrames: i32,
    /** The latency of the stages before it. */
    readonly upstreamFrames: i32,
    readonly readouts: Float64Array,
    /** False in a render that no editor can watch. Work that serves only a display may then be left out. */
    readonly displayed: boolean,
    /** For the editor: a bass method adds the harmonics that it made to this quantum, as one channel. */
    readonly harmonics: Float64Array,
    /** The chain's input, in time with the output of its last stage. */
    readonly dry: Block,
  ) {
    this.quantumSeconds = quantumFrames / rateHz;
  }

  /** The same for another place in the chain. This allocates. */
  at(upstreamFrames: i32, budgetFrames: i32): Setup {
    return new Setup(
      this.rateHz,
      this.channels,
      this.lowLatency,
      this.quantumFrames,
      budgetFrames,
      upstreamFrames,
      this.readouts,
      this.displayed,
      this.harmonics,
      this.dry,
    );
  }

  /** Room for a quantum. This allocates. */
  createBlock(): Block {
    return createBlock(this.channels, this.quantumFrames);
  }

  /** The whole quanta within a time, and at least one. */
  quantaIn(ms: f64): i32 {
    return max(1, i32((ms * this.rateHz) / 1000 / this.quantumFrames));
  }
}

/** One method of a module. Its constructor may allocate; nothing else may. */
export interface Processor {
  /** Within the budget. The stage makes up the rest. */
  readonly latencyFrames: i32;
  /** Takes the smoothed values, by slot. Called before `reset`, and before `process` whenever any value has moved. */
  configure(values: Float64Array): void;
  /** Clears its state, and jumps to what was configured. */
  reset(): void;
  /** Works on one quantum in place. The samples are finite and within +-60 dBFS. */
  process(block: Block): void;
}
