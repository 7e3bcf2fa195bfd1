// The single sweeps around a guided measurement: the level check before it, and the sweep through its preset after it.
import { render } from '../../dsp/bantam.ts';
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import { settingsOf, type Preset } from '../format.ts';
import type { Point } from '../measurement/curve.ts';
import { levelsBetween, mean, median, powerToDb, smooth, toGrid } from '../measurement/grid.ts';
import { BadTake } from './bad-take.ts';
import { smoothPowers } from './bands.ts';
import type { Calibration } from './calibration.ts';
import { curveOf } from './import.ts';
import { coverage, curveIn, midrangeOf } from './response.ts';
import { LOUD_DB, singleSweep, testSignal, type Side } from './signal.ts';
import { readSweeps, search, type Recording, type Take } from './take.ts';

export const LEVEL_CHECK = singleSweep(-31);
const PRESET_CHECK = singleSweep(-16);
/** The level check's least signal-to-noise ratio in the midrange. The quiet sweeps will have 10 dB more. */
const MIN_SNR_DB = 16;
/** What a room's reflections may add to the direct sound's peak. A higher peak is noise. */
const REFLECTIONS_DB = 9;
const HIGHEST_PEAK_DB = -1;
const HIGHEST_JUDGED_HZ = 12000;

export interface Level {
  readonly verdict: 'good' | 'silent' | 'too quiet' | 'too loud';
  /** By how much the level must rise or fall; for a good one, the headroom that the loudest sweep will have. */
  readonly db: number;
}

/** Whether the measurement would suit the microphone, from a recording of `LEVEL_CHECK`. A dropout is a BadTake. */
export function checkLevel(recording: Recording): Level {
  try {
    const { sweeps, peakDb } = readSweeps(search(recording), LEVEL_CHECK);
    const [{ linear, noise, levelDb }] = sweeps;
    const clear = smoothPowers(linear, 1 / 6).filter((power, band) => power > 10 * noise[band]);
    const gainDb = Math.min(peakDb - levelDb, powerToDb(Math.max(0, ...clear)) + REFLECTIONS_DB);
    const headroomDb = -(LOUD_DB + gainDb);
    if (headroomDb < -HIGHEST_PEAK_DB) return { verdict: 'too loud', db: -HIGHEST_PEAK_DB - headroomDb };
    const lackDb = MIN_SNR_DB - powerToDb(midrangeOf(linear) / midrangeOf(noise));
    return lackDb > 0 ? { verdict: 'too quiet', db: lackDb } : { verdict: 'good', db: headroomDb };
  } catch (error) {
    if (!(error instanceof BadTake) || error.fault === 'dropout') throw error;
    if (error.fault === 'clipped') return { verdict: 'too loud', db: LOUD_DB - LEVEL_CHECK[0].levelDb };
    return { verdict: 'silent', db: 0 };
  }
}

export const sweepThrough = (preset: Preset, side: Side, rateHz: number): Float64Array[] =>
  render(testSignal(PRESET_CHECK, side, rateHz), rateHz, settingsOf(preset));

/** The curve in a recording of `sweepThrough`, on the scale of a take from the same place. Throws a BadTake. */
export function curveThrough(recording: Recording, { gainDb }: Take): Point[] {
  const [{ linear, noise }] = readSweeps(search(recording), PRESET_CHECK).sweeps;
  const { trusted } = coverage(linear, noise);
  if (trusted[0] === trusted[1]) throw new BadTake('too noisy', 'the sweep is lost in the noise', 'Try again in quiet');
  return curveIn(linear, trusted, gainDb);
}

export interface Outcome {
  /** The measured response through the preset, on the scale of the preset's own curve. */
  readonly curve: readonly Point[];
  /** The RMS distance from flat over `judgedHz`, without and with the preset. */
  readonly beforeDb: number;
  readonly afterDb: number;
  readonly judgedHz: readonly [low: number, high: number];
}

/** What the preset did, from the takes at one place and the curves through it at the same place. */
export function outcomeOf(
  preset: Preset,
  takes: readonly Take[],
  through: readonly Point[][],
  calibration?: Calibration,
): Outcome {
  const [before, after] = [takes, through.map((curve) => ({ curve }))].map((curves) =>
    smooth(toGrid(curveOf(curves, calibration)), 1 / 3),
  );
  const { parameters, loudspeaker } = settingsOf(preset);
  const highHz = Math.min(HIGHEST_JUDGED_HZ, before[before.length - 1][0], after[after.length - 1][0]);
  const judgedHz = [Number(parameters['speaker.cutoff']), highHz] as const;
  const [beforeDb, afterDb] = [before, after].map((curve) => {
    const levels = levelsBetween(curve, ...judgedHz);
    const level = mean(levels);
    return Math.sqrt(mean(levels.map((db) => (db - level) ** 2)));
  });
  const offsetDb = median(before.map(([hz, db]) => levelAt(loudspeaker.response ?? before, hz) - db));
  return { curve: after.map(([hz, db]) => [hz, db + offsetDb]), beforeDb, afterDb, judgedHz };
}
