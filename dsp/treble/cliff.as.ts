// AssemblyScript. Looks in a power spectrum for the cliff that a codec or a resampler leaves, which is steeper than an
// instrument's own fall. It runs too seldom for V8 to compile it, so as JavaScript it would allocate.
// `levels` holds an f32 in dB for each band; `bounds` the first bin of each band, and the bin after the last.

/** A cliff falls from the median of a plateau, within its face, to the highest band of its foot. */
const PLATEAU_BANDS = 7;
const FACE_BANDS = 3;
const FOOT_BANDS = 12;
const MIN_FALL_DB: f32 = 22;
/** Past the foot the floor may rise again, as shaped dither does, to this far under the plateau. */
const MIN_FAR_FALL_DB: f32 = 10;
const MAX_PEAK_DB: f32 = 40;
/** The edge is where the face has fallen this far. */
const EDGE_FALL_DB: f32 = 9;
/** Levels further than this under the strongest bin are the window's leakage and rounding. */
const RANGE: f32 = 1e-12;

function valueAt(array: usize, index: i32): f32 {
  return load<f32>(array + (usize(index) << 2));
}

function highest(values: usize, first: i32, end: i32): f32 {
  let most = valueAt(values, first);
  for (let n = first + 1; n < end; n++) if (valueAt(values, n) > most) most = valueAt(values, n);
  return most;
}

/** The median of the bands just under `face`. */
function plateau(levels: usize, face: i32): f32 {
  let median = f32.MAX_VALUE;
  for (let band = face - PLATEAU_BANDS; band < face; band++) {
    const level = valueAt(levels, band);
    let reached = 0;
    for (let other = face - PLATEAU_BANDS; other < face; other++) reached += i32(valueAt(levels, other) <= level);
    if (2 * reached > PLATEAU_BANDS && level < median) median = level;
  }
  return median;
}

export function measureBandLevels(power: usize, bounds: usize, levels: usize, bands: i32): void {
  const least = RANGE * (RANGE + highest(power, 0, i32(valueAt(bounds, bands))));
  for (let band = 0; band < bands; band++) {
    const first = i32(valueAt(bounds, band));
    const end = i32(valueAt(bounds, band + 1));
    let sum: f32 = 0;
    for (let bin = first; bin < end; bin++) sum += valueAt(power, bin);
    store<f32>(levels + (usize(band) << 2), 10 * Mathf.log10(sum / f32(end - first) + least));
  }
}

/** The edge in hertz of the lowest cliff, since above it there may be another where a codec's noise ends; or 0. */
export function findCliff(levels: usize, bounds: usize, bands: i32, rateHz: i32, size: i32): i32 {
  for (let face = PLATEAU_BANDS, foot = face + FACE_BANDS; foot < bands; face++, foot++) {
    // A cheap test that rules out most bands.
    if (highest(levels, face - PLATEAU_BANDS, face) - valueAt(levels, foot) < MIN_FALL_DB) continue;
    const top = plateau(levels, face);
    const floor = highest(levels, foot, min(bands, foot + FOOT_BANDS));
    if (top - floor < MIN_FALL_DB) continue;
    // Neither a lone tone nor the window's leakage beside it is a plateau.
    if (highest(levels, face - PLATEAU_BANDS, face) - top > MAX_PEAK_DB) continue;
    const under = max(0, face - PLATEAU_BANDS - 2 * FACE_BANDS);
    if (highest(levels, under, under + FACE_BANDS) - floor < MIN_FALL_DB) continue;
    if (top - highest(levels, foot, bands) < MIN_FAR_FALL_DB) continue;
    let last = foot - 1;
    while (valueAt(levels, last) < top - EDGE_FALL_DB) last--;
    const beyond = (valueAt(levels, last) - top + EDGE_FALL_DB) / (valueAt(levels, last) - valueAt(levels, last + 1));
    const centre = (valueAt(bounds, last) + valueAt(bounds, last + 1) - 1) / 2;
    const toNextCentre = (valueAt(bounds, last + 2) - valueAt(bounds, last)) / 2;
    return i32(((centre + beyond * toNextCentre) * f32(rateHz)) / f32(size));
  }
  return 0;
}

/** The level of the plateau under a face, in whole dB. */
export function levelUnderFace(levels: usize, face: i32): i32 {
  return i32(nearest(plateau(levels, face)));
}

/** The mean level of as many bands at the foot of a face, in whole dB. */
export function levelPastFace(levels: usize, face: i32, bands: i32): i32 {
  const foot = min(bands - 1, face + FACE_BANDS);
  const end = min(bands, foot + PLATEAU_BANDS);
  let sum: f32 = 0;
  for (let band = foot; band < end; band++) sum += valueAt(levels, band);
  return i32(nearest(sum / f32(end - foot)));
}

/** How far the plateau under a face is over everything from two bands further up, in whole dB. */
export function stepAtFace(levels: usize, face: i32, bands: i32): i32 {
  return i32(nearest(plateau(levels, face) - highest(levels, face + 2, bands)));
}
