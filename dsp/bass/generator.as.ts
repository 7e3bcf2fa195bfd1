import { Floats } from '../kernels/arrays.as.ts';
import { Controls } from './controls.as.ts';

/** Under this amplitude (-200 dBFS) the input counts as silence. */
export const SILENCE = 1e-10;
/** Keeps ratios finite and averages clear of denormals. */
export const MIN_POWER = SILENCE * SILENCE;

/** What a generator is built for. It works on one channel, at a fraction of the chain's rate. */
export class GeneratorSetup {
  constructor(
    readonly rateHz: f64,
    /** The length of every block. */
    readonly frames: i32,
    /** The most latency that it may have; 0 if it must be causal. */
    readonly budgetFrames: i32,
    /** How far the output of a causal generator lags the direct path, because of the resampling. */
    readonly lateFrames: f64,
    /** Always up to date. */
    readonly controls: Controls,
  ) {}
}

/** What an adaptive generator's sidechain has found. */
export class Verdict {
  /** From 0 to 1: whether a bass part is playing. */
  presence: f64 = 0;
  /** Of the note that the bass plays. */
  pitchHz: f64 = 0;
  /** The harmonics' amplitude over the bass's. */
  gain: f64 = 0;
}

/** Makes harmonics of the bass in its input: FIL1, the nonlinear device and FIL2 of Larsen and Aarts 2002, Fig. 1. */
export abstract class Generator {
  latencyFrames: i32 = 0;
  /** True if the harmonics are in phase with the input's own. They then pass HFIL with them, and so stay in phase. */
  inPhase: boolean = false;
  /** Null at the fixed level. */
  verdict: Verdict | null = null;

  abstract reset(): void;
  abstract process(input: Floats, output: Floats): void;
}
