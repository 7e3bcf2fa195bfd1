// The cutoff, the midrange and the smoothed curve of a frequency response.
import { RESPONSE_HZ } from '../../dsp/loudspeaker/points.ts';
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import { PresetError } from '../error.ts';
import type { Point } from './curve.ts';
import { levelsBetween, mean, roundPoint, smooth, STEPS_PER_OCTAVE, toGrid } from './grid.ts';
import { bandOf, findKnee, floorUnder, type Band, type Knee } from './knee.ts';

export interface Response extends Omit<Knee, 'endHz'> {
  /** Where the stored curve has its 0 dB. */
  readonly midrange: Band;
  /** How far the curve gets under the pass band, below the cutoff. */
  readonly depthDb: number;
  readonly ragged: boolean;
  /** Where the treble is 10 dB down; undefined if that is beyond the measurement. */
  readonly topHz: number | undefined;
  /** For the preset: smoothed, with the midrange at 0 dB. */
  readonly points: readonly Point[];
}

const [LOWEST_HZ, HIGHEST_HZ] = [10, 24000];
const VOICE_HZ = [250, 2000];
/** RMS distances of a curve from its trend. */
const [RAGGED_DB, RANDOM_DB] = [1, 9];
const [TRUSTED_DB, FLOOR_DB] = [-20, -100];
/** This near to a noise floor, a level is as much the noise's as the loudspeaker's. */
const FLOOR_MARGIN_DB = 4;

const notAResponse = (reason: string): PresetError =>
  new PresetError(`This is not a loudspeaker's response: ${reason}`);

/** What a correction aims at: the voice's range, as far as the loudspeaker plays it. A subwoofer has its pass band. */
function midrangeOf(curve: readonly Point[], { cutoffHz = 0, passBand, endHz }: Knee): Band {
  const lowHz = Math.max(VOICE_HZ[0], Math.SQRT2 * cutoffHz, curve[0][0]);
  const highHz = Math.min(endHz, Math.max(VOICE_HZ[1], 3 * cutoffHz));
  return highHz < 2 * lowHz ? passBand : bandOf(curve, lowHz, highHz);
}

/** Going down from the cutoff: where the curve is 20 dB down, stops falling for good, or ends. */
function lowestTrusted(curve: readonly Point[], cutoffHz: number): Point {
  const onFloor = ([hz, db]: Point): boolean =>
    hz > 2 * curve[0][0] && db < -FLOOR_MARGIN_DB && db < floorUnder(curve, hz) + FLOOR_MARGIN_DB;
  return curve.findLast((point) => point[0] < cutoffHz && (point[1] < TRUSTED_DB || onFloor(point))) ?? curve[0];
}

/** Beyond the points that are trusted, noise takes over: from there the curve falls by at least 12 dB an octave. */
function storedCurve(curve: readonly Point[], cutoffHz: number | undefined): Point[] {
  const [lowHz, lowDb] = cutoffHz ? lowestTrusted(curve, cutoffHz) : [0, 0];
  const highHz = curve[curve.findLastIndex(([, db]) => db >= TRUSTED_DB) + 1]?.[0] ?? Infinity;
  const limitDb = (hz: number): number => {
    if (hz < lowHz) return lowDb + 40 * Math.log10(hz / lowHz);
    return hz > highHz ? TRUSTED_DB + 40 * Math.log10(highHz / hz) : 60;
  };
  return Array.from(RESPONSE_HZ)
    .filter((hz) => hz < 1.12 * curve[curve.length - 1][0] && (cutoffHz !== undefined || hz > curve[0][0] / 1.12))
    .map((hz) => roundPoint([hz, Math.max(FLOOR_DB, Math.min(levelAt(curve, hz), limitDb(hz)))]));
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

  const first = findKnee(broad);
  if (!first) throw notAResponse('it rises all the way, and has no pass band');
  const { lowHz, highHz } = first.passBand;
  const trend = levelsBetween(broad, lowHz, highHz);
  const rippleDb = Math.sqrt(mean(levelsBetween(grid, lowHz, highHz).map((db, at) => (db - trend[at]) ** 2)));
  if (rippleDb > RANDOM_DB) throw notAResponse('its values jump about at random');
  const ragged = rippleDb > RAGGED_DB;
  const knee = (ragged ? undefined : findKnee(fine)) ?? first;
  const { cutoffHz, passBand, sloping } = knee;
  const midrange = midrangeOf(third, knee);

  const top = third.findLastIndex(([, db]) => db >= midrange.db - 10);
  return {
    cutoffHz,
    passBand,
    sloping,
    midrange,
    depthDb: passBand.db - Math.min(passBand.db, ...levelsBetween(third, 0, cutoffHz ?? 0)),
    ragged,
    topHz: top < third.length - STEPS_PER_OCTAVE / 12 ? third[top]?.[0] : undefined,
    points: storedCurve(
      third.map(([hz, db]) => [hz, db - midrange.db]),
      cutoffHz,
    ),
  };
}
