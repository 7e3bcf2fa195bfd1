// What the two generators of the new band share: the spectral one at full latency, and the causal one at low.
import type { Block } from '../blocks/block.ts';
import { quantumFrames } from '../chain/latency.ts';
import type { Setup } from '../chain/module.ts';
import type { Floats } from '../kernels/arena.ts';
import { Spectra } from './spectra.ts';

/** Nothing is added above this: it would only heat tweeters. */
const CEILING_HZ = 22000;
/** A new band narrower than this ratio, about a semitone, is not made. */
export const MIN_ROOM = 1.06;

/** The highest frequency that the new band may reach. */
export const ceilingHz = (rateHz: number): number => Math.min(CEILING_HZ, 0.48 * rateHz);

/** The paper's G, times the second harmonic of a rectified sine of amplitude 1. */
export const RECTIFIER_GAIN = (0.5 * 4) / (3 * Math.PI);

/** What is asked of a generator. */
export class Request {
  /** False while the band is not heard: the generator then only keeps up with the input. */
  active = false;
  adaptive = true;
  /** The new band runs from the edge to the top. */
  edgeHz = 0;
  topHz = 0;
  /** 0 for harmonics, 1 for noise. */
  noise = 0;
}

export interface Generator {
  /** How far the direct path must be delayed to meet the new band. */
  readonly latencyFrames: number;
  /** The new band's latest quantum, for each channel, in the arena. */
  readonly band: readonly Floats[];
  reset(): void;
  process(block: Block): void;
}

export const HOP_QUANTA = 4;

/** Frames of about 11 ms that overlap by half, under the Vorbis window, whose squares add up to 1. */
export function shortSpectra({ arena, channels, rateHz }: Setup): Spectra {
  const size = 2 * HOP_QUANTA * quantumFrames(rateHz, false);
  const window = new Float32Array(size);
  for (let n = 0; n < size; n++) window[n] = Math.sin((Math.PI / 2) * Math.sin((Math.PI * (n + 0.5)) / size) ** 2);
  return new Spectra(arena, channels, window, size / 2);
}
