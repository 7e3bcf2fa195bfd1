// What the filters need to know of a profile. Portable: see docs/dsp.md.

/** The profile's response has this many points, a sixth of an octave apart from 20 Hz up. */
export const RESPONSE_POINTS: i32 = 61;
export const RESPONSE_HZ = sixthOctaves(RESPONSE_POINTS, 20);

/** Where the data are missing: the flattest closed box, whose cone reaches its rated travel with a full-scale sine at its cutoff. */
export const ASSUMED_Q = Math.SQRT1_2;
export const ASSUMED_EXCURSION = Math.SQRT2;

export function sixthOctaves(count: i32, first: number): Float64Array {
  const points = new Float64Array(count);
  for (let point = 0; point < count; point++) points[point] = first * 2 ** ((point as number) / 6);
  return points;
}
