// Whether silence was put in place of lost samples. That keeps the sweeps in step, and would pass for compression.
import { BadTake } from './bad-take.ts';
import { peakOf } from './clipping.ts';
import type { Signal } from './deconvolve.ts';
import { AVOID_DROPOUTS } from './locate.ts';

const [SHORTEST_SECONDS, LONGEST_SECONDS] = [0.002, 0.5];
/** On both sides of a gap the signal is at least this share of its peak. A gate or a codec mutes only what is quieter. */
const MIN_EDGE = 0.003;
/** It is also so many of the recording's smallest steps: a coarsely quantised waveform rests at zero by itself. */
const MIN_EDGE_STEPS = 8;

/** Throws a BadTake. */
export function checkForGaps({ rateHz, samples }: Signal): void {
  const [shortest, longest] = [SHORTEST_SECONDS, LONGEST_SECONDS].map((seconds) => Math.round(seconds * rateHz));
  const step = samples.reduce((smallest, sample) => Math.min(smallest, Math.abs(sample) || Infinity), Infinity);
  const least = Math.max(MIN_EDGE_STEPS * step, MIN_EDGE * peakOf(samples));
  const isLoud = (from: number): boolean => peakOf(samples.subarray(Math.max(0, from), from + shortest)) > least;
  for (let n = 0, start = 0; n < samples.length; n++) {
    if (samples[n] === 0) continue;
    const frames = n - start;
    if (frames >= shortest && frames <= longest && isLoud(start - shortest) && isLoud(n))
      throw new BadTake('dropout', `${((1000 * frames) / rateHz).toFixed(0)} ms of it are silent`, AVOID_DROPOUTS);
    start = n + 1;
  }
}
