// Where a response's roll-off ends. The curves are in dB, on the grid.
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import type { Point } from './curve.ts';
import { crossingHz, levelsBetween, mean, median, quantile, STEPS_PER_OCTAVE } from './grid.ts';

export interface Band {
  readonly lowHz: number;
  readonly highHz: number;
  readonly db: number;
}

export interface Knee {
  /** Undefined if the curve is in its pass band from its first point. */
  readonly cutoffHz: number | undefined;
  /** What the cutoff is judged against. */
  readonly passBand: Band;
  /** The pass band rises, so the cutoff is the bend at its foot and not the -3 dB point. */
  readonly sloping: boolean;
  /** Where the loudspeaker's range ends at the top. */
  readonly endHz: number;
}

const HALF_POWER_DB = 10 * Math.log10(2);
/** The bass is judged against the midrange. Above it, break-up and beaming say nothing of the level to reach. */
const [MIDRANGE_HZ, MAX_PASS_BAND_HZ] = [1000, 5000];
/** A stretch that lies this far under the loudest octave is a noise floor or a slope, and no pass band. */
const PASS_BAND_RANGE_DB = 12;
/** The same for a stretch with a roll-off under it, which a noise floor lacks. A phone's treble can be this strong. */
const PLATEAU_RANGE_DB = 22;
const SHELF_DB = 5;
const ROLL_OFF_DB = 6;
/** What a second-order roll-off still lacks in the octave just above it. */
const RESIDUAL_DB = 0.5;
/** A second-order Butterworth high-pass has this slope at its cutoff, and falls by just over 9 dB in the octave under it. */
const [BEND_DB_PER_OCTAVE, BEND_FALL_DB] = [6, 9];
const MAX_BEND_DEPTH_DB = 9;
/** The octave above a bend is this near to the pass band. A lower shelf is a room's noise. */
const MAX_FOOT_DEPTH_DB = 5.5;

/** A knee above the first frequency may be the foot of a treble peak. The true one is then above the second. */
const [DOUBTFUL_HZ, MIN_SHOULDER_HZ] = [900, 400];
/** A shoulder ends a fall of this much in an octave, and is at most this far under the octave above 1 kHz. */
const [SHOULDER_FALL_DB, SHOULDER_DEPTH_DB] = [7, 10];

export const bandOf = (curve: readonly Point[], lowHz: number, highHz: number): Band => ({
  lowHz,
  highHz,
  db: median(levelsBetween(curve, lowHz, highHz)),
});

/** The level that the curve gets down to under a frequency, narrow dips aside. */
export const floorUnder = (curve: readonly Point[], hz: number): number => quantile(levelsBetween(curve, 0, hz), 0.2);

/** From 2 to 10 times a cutoff; lower where that would leave the midrange, or pass the top of a subwoofer. */
function wideBandAbove(curve: readonly Point[], cutoffHz: number, endHz: number): Band {
  const highHz = Math.min(10 * cutoffHz, endHz, Math.max(MAX_PASS_BAND_HZ, 4 * cutoffHz));
  const lowHz = Math.min(2 * cutoffHz, Math.sqrt(cutoffHz * highHz), Math.max(MIDRANGE_HZ, cutoffHz));
  return bandOf(curve, lowHz, highHz);
}

/** The loudest octave from just above a cutoff up to the one around 1 kHz: what the loudspeaker plays, its treble aside. */
function plateauAbove(octaves: readonly Band[], at: number): Band {
  const [nearest, ...further] = octaves.slice(at + STEPS_PER_OCTAVE / 4);
  const loudest = further
    .filter(({ lowHz }) => lowHz <= MIDRANGE_HZ / Math.SQRT2)
    .reduce((most, octave) => (octave.db > most.db ? octave : most), nearest);
  return { ...loudest, db: loudest.db + RESIDUAL_DB };
}

/** Whether the curve falls steeply under a point, and from there through the midrange never rises like a roll-off. */
function bendsAt(curve: readonly Point[], octaves: readonly Band[], at: number): boolean {
  const [hz, db] = curve[at];
  const [first, second, third] = [0.25, 1.25, 2.25].map((above) => octaves[at + above * STEPS_PER_OCTAVE]?.db ?? NaN);
  const tilt = Math.min(BEND_DB_PER_OCTAVE, Math.max(0, Math.min(second - first, third - second) || 0));
  const slope = BEND_DB_PER_OCTAVE + tilt / 2;
  const topHz = Math.max(2 * hz, Math.SQRT2 * MIDRANGE_HZ);
  const underTangent = ([otherHz, otherDb]: Point): boolean =>
    otherHz > topHz || otherDb <= db + slope * Math.log2(otherHz / hz);
  return db - levelAt(curve, hz / 2) >= BEND_FALL_DB && curve.slice(at + 1).every(underTangent);
}

/** Where the roll-off levels out for half an octave, well under a knee, before the curve rises again to its treble. */
function shoulderUnder(curve: readonly Point[], kneeHz: number): Omit<Knee, 'endHz'> | undefined {
  const lowestDb = bandOf(curve, MIDRANGE_HZ, 2 * MIDRANGE_HZ).db - SHOULDER_DEPTH_DB;
  const [cutoffHz] =
    curve.find(([hz, db]) => {
      if (hz < MIN_SHOULDER_HZ || 1.5 * hz > kneeHz || db < lowestDb) return false;
      const above = levelsBetween(curve, hz, Math.SQRT2 * hz);
      const levelsOut = Math.max(...above) <= db + HALF_POWER_DB && mean(above) >= db;
      return levelsOut && db - levelAt(curve, hz / 2) >= SHOULDER_FALL_DB;
    }) ?? [];
  return cutoffHz ? { cutoffHz, passBand: bandOf(curve, cutoffHz, 2 * cutoffHz), sloping: true } : undefined;
}

/**
 * The lowest frequency from which the curve is, and mostly stays, within 3 dB of the pass band above it; or at which
 * it bends into a pass band that keeps rising.
 */
export function findKnee(curve: readonly Point[]): Knee | undefined {
  const octaves = curve.map(([hz]) => bandOf(curve, hz, 2 * hz));
  const loudestDb = Math.max(
    ...octaves.filter(({ highHz }, at) => at === 0 || highHz <= MAX_PASS_BAND_HZ).map(({ db }) => db),
  );
  const endHz = curve.findLast(([, db]) => db >= loudestDb - PASS_BAND_RANGE_DB)?.[0] ?? 0;
  for (const [at, [hz, db]] of curve.entries()) {
    if (2 * hz > endHz || hz > MAX_PASS_BAND_HZ) break;
    const wide = wideBandAbove(curve, hz, endHz);
    const plateau = plateauAbove(octaves, at);
    const rollsOff = floorUnder(curve, hz) < Math.min(wide.db, plateau.db) - ROLL_OFF_DB;
    const passBand = rollsOff && plateau.db < wide.db ? plateau : wide;
    const rangeDb = rollsOff ? PLATEAU_RANGE_DB : PASS_BAND_RANGE_DB;
    if (passBand.db < loudestDb - rangeDb) continue;
    // A shelf far under most of what follows it is a room's noise, however near it is to the loudest octave.
    const followingDb = bandOf(curve, wide.lowHz, Math.min(endHz, MAX_PASS_BAND_HZ)).db;
    if (passBand.db < Math.min(followingDb, rollsOff ? plateau.db : Infinity) - SHELF_DB) continue;

    const cornerDb = passBand.db - HALF_POWER_DB;
    const sloping = db < cornerDb;
    if (sloping && !(rollsOff && db > passBand.db - MAX_BEND_DEPTH_DB && bendsAt(curve, octaves, at))) continue;
    // Hum, or a room's mode in the stop band, reaches the level too, but does not hold it for an octave.
    const octave = levelsBetween(curve, hz, 2 * hz);
    const heldDb = sloping ? Math.max(db, passBand.db - MAX_FOOT_DEPTH_DB) : cornerDb - 1;
    if (mean(octave) < heldDb || Math.min(...octave) < loudestDb - rangeDb - PASS_BAND_RANGE_DB) continue;
    const cutoffHz = at === 0 ? undefined : crossingHz(curve[at - 1], curve[at], cornerDb);
    const shoulder = hz > DOUBTFUL_HZ ? shoulderUnder(curve, hz) : undefined;
    return { cutoffHz, passBand, sloping: db < cornerDb - 1, endHz, ...shoulder };
  }
  return undefined;
}
