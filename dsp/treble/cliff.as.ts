import { Floats, floats } from '../kernels/arrays.as.ts';
import { sumBetween } from '../kernels/floats.as.ts';
import { HIGHEST_EDGE_HZ } from './band.ts';

const LOWEST_EDGE_HZ = 2800;
/** A telephone channel ends at 3.4 kHz, but G.711's noise goes on as a shelf, whose own cliff is in this range. */
export const TELEPHONE_EDGE_HZ = 3400;
const SHELF_FROM_HZ = 3570;
const SHELF_TO_HZ = 3980;

const FIRST_HZ = 2000;
const LAST_HZ = 22000;
const BANDS_PER_OCTAVE: f64 = 24;

/** A cliff falls from the median of a plateau, within its face, to the highest band of its foot. */
const PLATEAU_BANDS = 7;
const FACE_BANDS = 3;
const FOOT_BANDS = 12;
const MIN_FALL_DB = 22;
/** Past the foot the floor may rise again, as shaped dither does, to this far under the plateau. */
const MIN_FAR_FALL_DB = 10;
const MAX_PEAK_DB = 40;
/** The edge is where the face has fallen this far. */
const EDGE_FALL_DB = 9;
/** Levels further than this under the strongest bin are the window's leakage and rounding. */
const RANGE = 1e-12;

function highest(values: Floats, first: i32, end: i32): f64 {
  let most = -Infinity;
  for (let n = first; n < end; n++) if (values[n] > most) most = values[n];
  return most;
}

/**
 * Looks in a power spectrum for the cliff that a codec or a resampler leaves, which is steeper than an instrument's own
 * fall. It answers in whole hertz and whole dB.
 */
export class Cliff {
  private readonly power: Floats;
  /** Where each band starts, and the last one ends: in hertz, and in bins. */
  private readonly boundsHz: i32[] = [];
  private readonly bounds: i32[] = [];
  private readonly levelsDb: Floats;
  private readonly binHz: f64;

  constructor(power: Floats, rateHz: f64) {
    const bands = i32(BANDS_PER_OCTAVE * Math.log2(Math.min(LAST_HZ, rateHz / 2) / FIRST_HZ));
    this.power = power;
    this.binHz = rateHz / (2 * power.length);
    for (let band = 0; band <= bands; band++) {
      const hz = i32(FIRST_HZ * 2 ** (band / BANDS_PER_OCTAVE));
      this.boundsHz.push(hz);
      this.bounds.push(i32(Math.round(hz / this.binHz)));
    }
    this.levelsDb = floats(bands);
  }

  /** Takes in the spectrum, for the other methods. */
  measure(): void {
    const bounds = this.bounds;
    const least = RANGE * (RANGE + highest(this.power, 0, bounds[this.levelsDb.length]));
    for (let band = 0; band < this.levelsDb.length; band++) {
      const sum = sumBetween(this.power, bounds[band], bounds[band + 1]);
      this.levelsDb[band] = 10 * Math.log10(sum / (bounds[band + 1] - bounds[band]) + least);
    }
  }

  /** The edge, or 0. A shelf that lies `minShelfDb` under the telephone band is taken for noise. */
  findHz(minShelfDb: i32): i32 {
    const edgeHz = this.lowestCliffHz();
    if (edgeHz < LOWEST_EDGE_HZ || edgeHz > HIGHEST_EDGE_HZ) return 0;
    if (edgeHz < SHELF_FROM_HZ || edgeHz > SHELF_TO_HZ) return edgeHz;
    const face = this.bandAt(TELEPHONE_EDGE_HZ);
    const shelfDb = nearest(this.plateau(face) - highest(this.levelsDb, face + 2, this.levelsDb.length));
    return shelfDb >= minShelfDb ? TELEPHONE_EDGE_HZ : edgeHz;
  }

  /** The level of the plateau under an edge. */
  belowDb(edgeHz: i32): i32 {
    return i32(nearest(this.plateau(this.bandAt(edgeHz))));
  }

  /** The mean level of as many bands at its foot. */
  aboveDb(edgeHz: i32): i32 {
    const foot = min(this.levelsDb.length - 1, this.bandAt(edgeHz) + FACE_BANDS);
    const end = min(this.levelsDb.length, foot + PLATEAU_BANDS);
    return i32(nearest(sumBetween(this.levelsDb, foot, end) / (end - foot)));
  }

  private bandAt(hz: i32): i32 {
    let band = 0;
    while (band + 1 < this.levelsDb.length && this.boundsHz[band + 1] <= hz) band++;
    return band;
  }

  /** The median of the bands just under `face`. */
  private plateau(face: i32): f64 {
    const levels = this.levelsDb;
    let median = Infinity;
    for (let band = face - PLATEAU_BANDS; band < face; band++) {
      let reached = 0;
      for (let other = face - PLATEAU_BANDS; other < face; other++) if (levels[other] <= levels[band]) reached++;
      if (2 * reached > PLATEAU_BANDS && levels[band] < median) median = levels[band];
    }
    return median;
  }

  /** Above the lowest there may be another, where a codec's noise ends. 0 if there is none. */
  private lowestCliffHz(): i32 {
    const levels = this.levelsDb;
    for (let face = PLATEAU_BANDS, foot = face + FACE_BANDS; foot < levels.length; face++, foot++) {
      const peak = highest(levels, face - PLATEAU_BANDS, face);
      // A cheap test that rules out most bands.
      if (peak - levels[foot] < MIN_FALL_DB) continue;
      const top = this.plateau(face);
      const floor = highest(levels, foot, min(levels.length, foot + FOOT_BANDS));
      if (top - floor < MIN_FALL_DB) continue;
      // Neither a lone tone nor the window's leakage beside it is a plateau.
      if (peak - top > MAX_PEAK_DB) continue;
      const under = max(0, face - PLATEAU_BANDS - 2 * FACE_BANDS);
      if (highest(levels, under, under + FACE_BANDS) - floor < MIN_FALL_DB) continue;
      if (top - highest(levels, foot, levels.length) < MIN_FAR_FALL_DB) continue;
      return this.crossingHz(foot, top - EDGE_FALL_DB);
    }
    return 0;
  }

  /** Where the levels last fall through `levelDb`, before the band `foot`. */
  private crossingHz(foot: i32, levelDb: f64): i32 {
    const levels = this.levelsDb;
    const bounds = this.bounds;
    let last = foot - 1;
    while (levels[last] < levelDb) last--;
    const beyond = (levels[last] - levelDb) / (levels[last] - levels[last + 1]);
    const centre = 0.5 * (bounds[last] + bounds[last + 1] - 1);
    const toNextCentre = 0.5 * (bounds[last + 2] - bounds[last]);
    return i32((centre + beyond * toNextCentre) * this.binHz);
  }
}
