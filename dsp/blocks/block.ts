import type { Doubles } from '../kernels/arena.ts';

/** A buffer in an arena: one array for each channel. */
export type Block = readonly Doubles[];

/** Audio as hosts have it. */
export type Channels = readonly (Float32Array | Float64Array)[];

export const createBlock = (channels: number, frames: number): Float64Array[] =>
  Array.from({ length: channels }, () => new Float64Array(frames));

/** Recursive state under this size is set to zero, long before it could turn denormal, even as a 32-bit float. */
export const NEGLIGIBLE = 1e-25;

/** On the audio path, write `Math.exp(gainDb * NEPERS_PER_DB)` in place: see docs/dsp.md on passing doubles. */
export const NEPERS_PER_DB = Math.LN10 / 20;

export const dbToGain = (gainDb: number): number => Math.exp(gainDb * NEPERS_PER_DB);
export const gainToDb = (gain: number): number => Math.log(gain) / NEPERS_PER_DB;
