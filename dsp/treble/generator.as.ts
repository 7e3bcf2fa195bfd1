// What the two generators of the new band share: the spectral one at full latency, and the causal one at low.
import { Setup } from '../chain/processor.as.ts';
import { Block, Floats, floats } from '../kernels/arrays.as.ts';
import { Spectra } from './spectra.as.ts';

/** The paper's G, times the second harmonic of a rectified sine of amplitude 1. */
export const RECTIFIER_GAIN = (0.5 * 4) / (3 * Math.PI);

/** What is asked of a generator. */
export class Request {
  /** False while the band is not heard: the generator then only keeps up with the input. */
  active: boolean = false;
  adaptive: boolean = true;
  /** The new band runs from the edge to the top. */
  edgeHz: f64 = 0;
  topHz: f64 = 0;
  /** 0 for harmonics, 1 for noise. */
  noise: f64 = 0;
}

export interface Generator {
  /** How far the direct path must be delayed to meet the new band. */
  readonly latencyFrames: i32;
  /** The new band's latest quantum. */
  bandOf(channel: i32): Floats;
  reset(): void;
  process(block: Block): void;
}

/** At full latency. At low, a quantum is half as long. */
export const HOP_QUANTA = 4;

/** Frames of about 11 ms that overlap by half, under the Vorbis window, whose squares add up to 1. */
export function shortSpectra(setup: Setup): Spectra {
  const hopFrames = HOP_QUANTA * setup.quantumFrames * (setup.lowLatency ? 2 : 1);
  const window = floats(2 * hopFrames);
  for (let n = 0; n < window.length; n++)
    window[n] = Math.sin((Math.PI / 2) * Math.sin((Math.PI * (n + 0.5)) / window.length) ** 2);
  return new Spectra(setup.channels, window, hopFrames);
}
