// Score vectors and circular triads of paired comparisons (Larsen and Aarts 2002, section 3.1.3 and Appendix 4).
import type { Listener, Results } from './results.ts';

export interface Scores {
  readonly name: string;
  /** For each track, how often each preset was preferred. */
  readonly byTrack: number[][];
  /** The same, summed over the tracks. */
  readonly totals: number[];
  /** For each track, how many sets of three presets were preferred in a circle. */
  readonly triads: number[];
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const columnSums = (rows: readonly number[][]): number[] =>
  rows[0].map((_, at) => sum(rows.map((row) => row[at])));

/** Of any three presets that form no circle, exactly one beats the other two. */
export function circularTriads(scores: readonly number[]): number {
  const n = scores.length;
  return (n * (n - 1) * (n - 2)) / 6 - sum(scores.map((score) => (score * (score - 1)) / 2));
}

export function scoresOf({ tracks, presets }: Results, { name, trials }: Listener): Scores {
  const byTrack = tracks.map(() => presets.map(() => 0));
  for (const trial of trials) if (trial.preferred) byTrack[trial.track][trial[trial.preferred]]++;
  return { name, byTrack, totals: columnSums(byTrack), triads: byTrack.map(circularTriads) };
}
