// Portable: see docs/dsp.md.

/** Recursive state under this size is set to zero, long before it could turn denormal, even as a 32-bit float. */
export const NEGLIGIBLE = 1e-25;

/** Designers clamp every frequency to this fraction of the sample rate. */
export const HIGHEST_FREQUENCY = 0.49;

export const NEPERS_PER_DB = Math.LN10 / 20;

export function dbToGain(gainDb: number): number {
  return Math.exp(gainDb * NEPERS_PER_DB);
}

export function gainToDb(gain: number): number {
  return Math.log(gain) / NEPERS_PER_DB;
}

/** A frequency on the axis of the bilinear transform. */
export function prewarp(hz: number, rateHz: number): number {
  return Math.tan(Math.PI * Math.min(hz / rateHz, HIGHEST_FREQUENCY));
}

/** NaN gives `lowest`. */
export function clamp(x: number, lowest: number, highest: number): number {
  return x > highest ? highest : x > lowest ? x : lowest;
}

/** From 0 to 1, level at both ends. */
export function smoothStep(x: number): number {
  return x * x * (3 - 2 * x);
}

/** A table's value at a place between two of its entries. */
export function interpolate<Table extends ArrayLike<number>>(table: Table, place: number): number {
  const below = Math.floor(place) as i32;
  return table[below] + (place - below) * (table[below + 1] - table[below]);
}

/** The largest power of two that is at most `x`, and the smallest that is at least `x`. Neither is under 1. */
export function powerOfTwoUnder(x: number): i32 {
  return 1 << (Math.max(0, Math.floor(Math.log2(x))) as i32);
}

export function powerOfTwoOver(x: number): i32 {
  return 1 << (Math.max(0, Math.ceil(Math.log2(x))) as i32);
}
