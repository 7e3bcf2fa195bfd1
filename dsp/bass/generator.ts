import type { Arena, Floats } from '../kernels/arena.ts';
import type { Controls } from './controls.ts';

/** What a generator is built for. It works on one channel, at a fraction of the chain's rate. */
export interface GeneratorSetup {
  readonly rateHz: number;
  /** The length of every block. */
  readonly frames: number;
  /** The most latency that it may have; 0 if it must be causal. */
  readonly budgetFrames: number;
  /** How far the output of a causal generator lags the direct path, because of the resampling. */
  readonly lateFrames: number;
  readonly arena: Arena;
  /** Always up to date. */
  readonly controls: Controls;
}

/** What an adaptive generator's sidechain reports. */
export interface SidechainState {
  readonly gain: number;
  readonly pitchHz: number;
  readonly detector: { readonly presence: number };
}

/** Makes harmonics of the bass in its input: FIL1, the nonlinear device and FIL2 of Larsen and Aarts 2002, Fig. 1. */
export interface Generator {
  readonly latencyFrames: number;
  /** True if the harmonics are in phase with the input's own. They then pass HFIL with them, and so stay in phase. */
  readonly inPhase: boolean;
  /** What sets its level, if that is adaptive. */
  readonly sidechain: SidechainState | null;
  reset(): void;
  /** Both arrays are in the arena. */
  process(input: Floats, output: Floats): void;
}

/** Under this amplitude (-200 dBFS) the input counts as silence. */
export const SILENCE = 1e-10;
