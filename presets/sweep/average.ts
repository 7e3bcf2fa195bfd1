// Several takes as one: from different places, or of the left and right loudspeakers.
import type { Point } from '../measurement/curve.ts';
import { mean } from '../measurement/grid.ts';

/** One value for each frequency that any of the curves has. */
function merge(curves: readonly (readonly Point[])[], combine: (levelsDb: number[]) => number): Point[] {
  const levels = new Map<number, number[]>();
  for (const [hz, db] of curves.flat()) levels.set(hz, [...(levels.get(hz) ?? []), db]);
  return [...levels].map(([hz, all]): Point => [hz, combine(all)]).sort((a, b) => a[0] - b[0]);
}

/** By power, so that a cancellation at one place does not dig a hole in the result. */
export const averageCurve = (curves: readonly (readonly Point[])[]): Point[] =>
  merge(curves, (levels) => 10 * Math.log10(mean(levels.map((db) => 10 ** (db / 10)))));

/** The weaker loudspeaker sets the limit for both. */
export const lowestLimits = (limits: readonly (readonly Point[])[]): Point[] =>
  merge(limits, (levels) => Math.min(...levels));
