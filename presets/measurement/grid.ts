// A curve at even steps of pitch, so that every octave weighs the same however the file spaces its points.
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import type { Point } from './curve.ts';

export const STEPS_PER_OCTAVE = 48;

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
/** The value that a share of the others lie under. */
export const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];
export const median = (values: readonly number[]): number => quantile(values, 0.5);

/** Points that share a step are averaged by power, so that the narrow notches of a raw spectrum do not drag it down. */
export function toGrid(points: readonly Point[]): Point[] {
  const steps = new Map<number, Point[]>();
  for (const point of points) {
    const step = Math.round(STEPS_PER_OCTAVE * Math.log2(point[0]));
    if (!steps.get(step)?.push(point)) steps.set(step, [point]);
  }
  const merged = [...steps.values()].map((group): Point => {
    const power = mean(group.map(([, db]) => 10 ** (db / 10)));
    return [mean(group.map(([hz]) => hz)), 10 * Math.log10(power)];
  });
  const lowHz = merged[0][0];
  const length = Math.floor(STEPS_PER_OCTAVE * Math.log2(merged[merged.length - 1][0] / lowHz)) + 1;
  return Array.from({ length }, (_, step) => lowHz * 2 ** (step / STEPS_PER_OCTAVE)).map((hz) => [
    hz,
    levelAt(merged, hz),
  ]);
}

/** A running mean in dB. It narrows towards the ends, so a straight slope stays where it is. */
export function smooth(grid: readonly Point[], octaves: number): Point[] {
  return grid.map(([hz], at) => {
    const reach = Math.min(Math.round((octaves * STEPS_PER_OCTAVE) / 2), at, grid.length - 1 - at);
    return [hz, mean(grid.slice(at - reach, at + reach + 1).map(([, db]) => db))];
  });
}

export const levelsBetween = (grid: readonly Point[], lowHz: number, highHz: number): number[] =>
  grid.filter(([hz]) => hz >= lowHz && hz <= highHz).map(([, db]) => db);

/** The frequency between two points at which the curve has a value. */
export const crossingHz = ([fromHz, from]: Point, [toHz, to]: Point, value: number): number =>
  fromHz * (toHz / fromHz) ** Math.min(1, Math.max(0, (value - from) / (to - from || 1)));

/** As a preset stores it. */
export const roundPoint = ([hz, db]: Point): Point => [Number(hz.toPrecision(3)), Math.round(10 * db) / 10 || 0];

export const powerToDb = (power: number): number => 10 * Math.log10(Math.max(power, 1e-30));
