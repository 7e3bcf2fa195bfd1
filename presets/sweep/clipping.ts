// Whether the recorder clipped. Its flat tops tell it from the loudspeaker's distortion, which reaches the microphone
// through the device's response and the room.
import type { Signal } from './deconvolve.ts';

const WINDOW_SECONDS = 0.02;
const NEAR_FULL_SCALE = 0.97;
/** Of a sine's samples, 3% lie within a thousandth of its peak. */
const [PLATEAU, PLATEAU_SHARE] = [0.999, 0.15];
/** The 60th over the 90th percentile of the magnitudes is 0.82 for a sine, and this for one that is clipped by 1 dB. */
const FLATTENED = 0.91;
const MIN_WINDOWS = 2;

export function peakOf(samples: Float32Array | Float64Array): number {
  let peak = 0;
  for (let n = 0; n < samples.length; n++) peak = Math.max(peak, Math.abs(samples[n]));
  return peak;
}

/** For how long the signal is clipped: exactly at any level, or at full scale and then resampled or coded. */
export function clippedSeconds({ rateHz, samples }: Signal): number {
  const peak = peakOf(samples);
  const frames = Math.round(WINDOW_SECONDS * rateHz);
  let windows = 0;
  for (let start = 0; start + frames <= samples.length; start += frames) {
    const window = samples.subarray(start, start + frames);
    const top = peakOf(window);
    if (top < Math.min(PLATEAU * peak, NEAR_FULL_SCALE)) continue;
    const sorted = window.map(Math.abs).sort();
    const percentile = (share: number): number => sorted[Math.floor(share * frames)];
    const flattened = top >= NEAR_FULL_SCALE && percentile(0.6) > FLATTENED * percentile(0.9);
    if (flattened || percentile(1 - PLATEAU_SHARE) >= PLATEAU * peak) windows++;
  }
  return windows < MIN_WINDOWS ? 0 : windows * WINDOW_SECONDS;
}
