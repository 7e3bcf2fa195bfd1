// The resonance, and the Thiele/Small figures, in an impedance curve.
import { PresetError } from '../error.ts';
import { DRIVER_FIGURES, type ThieleSmall } from '../schema.ts';
import type { Point } from './curve.ts';
import { crossingHz, median, smooth, toGrid } from './grid.ts';

export interface Impedance {
  /** The peak; or the valley between the two peaks of a vented box, which is its tuning. */
  readonly resonanceHz: number;
  readonly ohms: number;
  readonly vented: boolean;
  /** Undefined for a vented box, or where the curve does not hold both flanks of the peak. */
  readonly driver?: ThieleSmall;
}

const [LOWEST_HZ, HIGHEST_HZ] = [DRIVER_FIGURES.fsHz[0], DRIVER_FIGURES.fsHz[1]];
/** A resonance stands at least this far over the curve on both of its sides. */
const MIN_PROMINENCE = 1.12;
/** Less of a rise at the end of a sweep may be noise. */
const MIN_FLANK = 1.04;
/** A crossover makes a second peak too, but octaves further up. */
const MAX_VENT_SPAN = 6;
/** From here up, the voice coil's inductance lifts the end of a sweep. */
const COIL_RISE_HZ = 300;

const lowest = (points: readonly Point[]): Point =>
  points.reduce((least, point) => (point[1] < least[1] ? point : least));
const significant = (value: number): number => Number(value.toPrecision(3));

function evenCurve(points: readonly Point[]): Point[] {
  const grid = toGrid(points.filter(([hz]) => hz >= 1).map(([hz, ohms]) => [hz, 20 * Math.log10(ohms)]));
  return smooth(grid, 1 / 24).map(([hz, db]) => [hz, 10 ** (db / 20)]);
}

/** The peaks that may be a cone's resonance, with how far each stands out as a ratio. */
function findPeaks(curve: readonly Point[]): { at: number; prominence: number }[] {
  return curve.flatMap(([hz, ohms], at) => {
    if (hz < LOWEST_HZ || hz > HIGHEST_HZ || !(ohms > curve[at - 1]?.[1] && ohms >= curve[at + 1]?.[1])) return [];
    const from = curve.findLastIndex((point, other) => other < at && point[1] >= ohms) + 1;
    const to = curve.findIndex((point, other) => other > at && point[1] > ohms);
    const base = Math.max(lowest(curve.slice(from, at + 1))[1], lowest(curve.slice(at, to < 0 ? undefined : to))[1]);
    return ohms / base >= MIN_PROMINENCE ? [{ at, prominence: ohms / base }] : [];
  });
}

/** For a file that names no unit: a few ohms on both sides of a narrow peak, where a response would have a plateau. */
export function looksLikeImpedance(points: readonly Point[]): boolean {
  if (points.some(([, value]) => value <= 0)) return false;
  const curve = evenCurve(points);
  const [peak, ...more] = findPeaks(curve).filter(({ prominence }) => prominence > 1.4);
  if (!peak || more.length > 3) return false;
  const [peakHz, peakOhms] = curve[peak.at];
  const near = curve.filter(([hz]) => hz > peakHz / 8 && hz < peakHz * 16);
  const floor = lowest(curve)[1];
  const after = lowest(near.filter(([hz]) => hz > peakHz))[1];
  return floor < 40 && after < 1.6 * floor && median(near.map(([, ohms]) => ohms)) < (floor + peakOhms) / 2;
}

/** Small's method: Q from the peak's width where the impedance is the geometric mean of its height and its base. */
function driverFigures(curve: readonly Point[], peak: number): ThieleSmall | undefined {
  const reOhms = lowest(curve)[1];
  const height = curve[peak][1] / reOhms;
  const flankOhms = reOhms * Math.sqrt(height);
  const below = curve.findLastIndex(([, ohms], at) => at < peak && ohms <= flankOhms);
  const above = curve.findIndex(([, ohms], at) => at > peak && ohms <= flankOhms);
  if (below < 0 || above < 0) return undefined;
  const lowHz = crossingHz(curve[below], curve[below + 1], flankOhms);
  const highHz = crossingHz(curve[above - 1], curve[above], flankOhms);
  const fsHz = Math.sqrt(lowHz * highHz);
  const qms = (fsHz * Math.sqrt(height)) / (highHz - lowHz);
  const [qts, qes] = [qms / height, qms / (height - 1)].map(significant);
  const figures = { fsHz: significant(fsHz), qts, qes, reOhms: significant(reOhms) };
  const inRange = Object.entries(figures).every(([key, value]) => {
    const [min, max] = DRIVER_FIGURES[key as keyof typeof figures];
    return value >= min && value <= max;
  });
  return inRange ? figures : undefined;
}

/** The dip between a vented box's two peaks. Where the sweep leaves one of them out, its flank still shows. */
function ventValley(curve: readonly Point[], peak: number, nextPeak: number | undefined): Point | undefined {
  const last = curve.length - 1;
  const valleyBetween = (from: number, to: number): Point | undefined => {
    const valley = lowest(curve.slice(from, to + 1));
    const deep = Math.min(curve[from][1], curve[to][1]) > MIN_FLANK * valley[1];
    return deep && curve[to][0] < MAX_VENT_SPAN * curve[from][0] ? valley : undefined;
  };
  return (
    (nextPeak === undefined ? undefined : valleyBetween(peak, nextPeak)) ??
    valleyBetween(0, peak) ??
    (curve[last][0] < COIL_RISE_HZ ? valleyBetween(peak, last) : undefined)
  );
}

/** `points` are in ohms. Undefined if there is no resonance where a cone could have one. */
export function analyseImpedance(points: readonly Point[]): Impedance | undefined {
  const negative = points.find(([, ohms]) => ohms <= 0);
  if (negative) throw new PresetError(`This is not an impedance: it is ${negative[1]} ohms at ${negative[0]} Hz`);
  const curve = evenCurve(points);
  const peaks = findPeaks(curve);
  const tallest = Math.max(...peaks.map(({ prominence }) => prominence));
  const [first, second] = peaks.filter(({ prominence }) => prominence >= tallest ** (1 / 3));
  if (!first) return undefined;
  const valley = ventValley(curve, first.at, second?.at);
  if (valley) return { resonanceHz: valley[0], ohms: valley[1], vented: true };
  const driver = driverFigures(curve, first.at);
  return { resonanceHz: driver?.fsHz ?? curve[first.at][0], ohms: curve[first.at][1], vented: false, driver };
}
