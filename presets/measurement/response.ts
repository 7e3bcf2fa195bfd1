// The cutoff, the pass band and the smoothed curve of a frequency response.
import { levelAt, RESPONSE_HZ } from '../../dsp/loudspeaker/profile.ts';
import { PresetError } from '../error.ts';
import type { Point } from './curve.ts';
import { crossingHz, levelsBetween, mean, median, smooth, STEPS_PER_OCTAVE, toGrid } from './grid.ts';

export interface Response {
  /** Undefined if the curve is in its pass band from its first point. */
  readonly cutoffHz: number | undefined;
  readonly passBand: { readonly lowHz: number; readonly highHz: number; readonly db: number };
  /** How far the curve gets under the pass band, below the cutoff. */
  readonly depthDb: number;
  readonly ragged: boolean;
  /** Where the treble is 10 dB down; undefined if that is beyond the measurement. */
  readonly topHz: number | undefined;
  /** For the preset: smoothed, with the pass band at 0 dB. */
  readonly points: readonly Point[];
}

const HALF_POWER_DB = 10 * Math.log10(2);
const [LOWEST_HZ, HIGHEST_HZ] = [10, 24000];
/** The bass is judged against the midrange. Above it, break-up and beaming say nothing of the level to reach. */
const [MIDRANGE_HZ, MAX_PASS_BAND_HZ] = [1000, 5000];
/** A stretch that lies this far under the loudest octave is a noise floor or a slope, and no pass band. */
const PASS_BAND_RANGE_DB = 12;
const SHELF_DB = 5;
/** RMS distances of a curve from its trend. */
const [RAGGED_DB, RANDOM_DB] = [1, 9];
const FLOOR_DB = -100;

const notAResponse = (reason: string): PresetError =>
  new PresetError(`This is not a loudspeaker's response: ${reason}`);

/** From 2 to 10 times a cutoff; lower where that would leave the midrange, or pass the top of a subwoofer. */
function passBandAbove(curve: readonly Point[], cutoffHz: number, endHz: number): Response['passBand'] {
  const highHz = Math.min(10 * cutoffHz, endHz, Math.max(MAX_PASS_BAND_HZ, 4 * cutoffHz));
  const lowHz = Math.min(2 * cutoffHz, Math.sqrt(cutoffHz * highHz), Math.max(MIDRANGE_HZ, cutoffHz));
  return { lowHz, highHz, db: median(levelsBetween(curve, lowHz, highHz)) };
}

/** The lowest frequency from which the curve is, and mostly stays, within 3 dB of the pass band above it. */
function findCorner(curve: readonly Point[]): Pick<Response, 'cutoffHz' | 'passBand'> | undefined {
  const octaves = curve.filter(([hz], at) => at === 0 || hz <= MAX_PASS_BAND_HZ / 2);
  const loudestDb = Math.max(...octaves.map(([hz]) => median(levelsBetween(curve, hz, 2 * hz))));
  const endHz = curve.findLast(([, db]) => db >= loudestDb - PASS_BAND_RANGE_DB)?.[0] ?? 0;
  for (const [at, [hz, db]] of curve.entries()) {
    if (2 * hz > endHz || hz > MAX_PASS_BAND_HZ) break;
    const passBand = passBandAbove(curve, hz, endHz);
    const cornerDb = passBand.db - HALF_POWER_DB;
    if (passBand.db < loudestDb - PASS_BAND_RANGE_DB || db < cornerDb) continue;
    // A shelf far under most of what follows it is a room's noise, however near it is to the loudest octave.
    if (passBand.db < median(levelsBetween(curve, passBand.lowHz, Math.min(endHz, MAX_PASS_BAND_HZ))) - SHELF_DB)
      continue;
    // Hum, or a room's mode in the stop band, reaches the level too, but does not hold it for an octave.
    const octave = levelsBetween(curve, hz, 2 * hz);
    if (mean(octave) < cornerDb - 1 || Math.min(...octave) < loudestDb - 2 * PASS_BAND_RANGE_DB) continue;
    return { cutoffHz: at === 0 ? undefined : crossingHz(curve[at - 1], curve[at], cornerDb), passBand };
  }
  return undefined;
}

/** Where the curve is 20 dB down or ends, noise takes over: from there down it falls at least as a closed box does. */
function storedCurve(curve: readonly Point[], cutoffHz: number | undefined, passBandDb: number): Point[] {
  const [trustedHz, trustedDb] = curve.findLast(([hz, db]) => hz < (cutoffHz ?? 0) && db < passBandDb - 20) ?? curve[0];
  return Array.from(RESPONSE_HZ)
    .filter((hz) => hz < 1.12 * curve[curve.length - 1][0] && (cutoffHz !== undefined || hz > curve[0][0] / 1.12))
    .map((hz) => {
      const limitDb = cutoffHz && hz < trustedHz ? trustedDb + 40 * Math.log10(hz / trustedHz) : Infinity;
      const db = Math.min(60, Math.max(FLOOR_DB, Math.min(levelAt(curve, hz), limitDb) - passBandDb));
      return [Number(hz.toPrecision(3)), Math.round(10 * db) / 10 || 0];
    });
}

/** `points` are in dB. */
export function analyseResponse(points: readonly Point[]): Response {
  const audible = points.filter(([hz]) => hz >= LOWEST_HZ && hz <= HIGHEST_HZ);
  if (audible.length < 2 || audible[audible.length - 1][0] < 2 * audible[0][0]) {
    throw notAResponse('it has less than an octave in the audible range');
  }
  const loudest = audible.reduce((most, [, db]) => Math.max(most, db), -Infinity);
  if (Math.abs(loudest) > 200) throw notAResponse(`its values reach ${loudest}, which is no level in dB`);
  const grid = toGrid(audible.map(([hz, db]) => [hz, Math.max(db, loudest + 2 * FLOOR_DB)]));
  const [fine, third, broad] = [1 / 6, 1 / 3, 2 / 3].map((octaves) => smooth(grid, octaves));

  const first = findCorner(broad);
  if (!first) throw notAResponse('it rises all the way, and has no pass band');
  const { lowHz, highHz } = first.passBand;
  const trend = levelsBetween(broad, lowHz, highHz);
  const rippleDb = Math.sqrt(mean(levelsBetween(grid, lowHz, highHz).map((db, at) => (db - trend[at]) ** 2)));
  if (rippleDb > RANDOM_DB) throw notAResponse('its values jump about at random');
  const ragged = rippleDb > RAGGED_DB;
  const { cutoffHz, passBand } = (ragged ? undefined : findCorner(fine)) ?? first;

  const top = third.findLastIndex(([, db]) => db >= passBand.db - 10);
  return {
    cutoffHz,
    passBand,
    depthDb: passBand.db - Math.min(passBand.db, ...levelsBetween(third, 0, cutoffHz ?? 0)),
    ragged,
    topHz: top < third.length - STEPS_PER_OCTAVE / 12 ? third[top]?.[0] : undefined,
    points: storedCurve(third, cutoffHz, passBand.db),
  };
}
