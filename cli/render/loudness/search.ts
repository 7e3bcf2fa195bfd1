// Finds the output gain that gives a loudness. The limiter takes back part of any gain, so it may take several trials.
import { PARAMETERS, slotOf } from '../../../dsp/parameters/table.ts';
import { rangeOf } from '../../../dsp/parameters/values.ts';

const MAX_TRIALS = 12;
export const [MIN_GAIN_DB, MAX_GAIN_DB] = rangeOf(PARAMETERS[slotOf('output.gain')]);

export interface Trial {
  readonly gainDb: number;
  readonly lufs: number;
}

export interface Guess {
  readonly gainDb: number;
  /** LU for each decibel of gain. */
  readonly slope: number;
}

const inRange = (gainDb: number): number => Math.min(MAX_GAIN_DB, Math.max(MIN_GAIN_DB, gainDb));

/** The secant method, kept between the trials on either side of the target once there are such. */
function nextGuess(trials: readonly Trial[], targetLufs: number, firstSlope: number): Guess {
  const [last, previous] = trials.toReversed();
  const measured = previous && (last.lufs - previous.lufs) / (last.gainDb - previous.gainDb);
  const slope = Math.min(1, Math.max(0.01, measured ?? firstSlope));
  const gainDb = last.gainDb + (targetLufs - last.lufs) / slope;
  const under = Math.max(...trials.filter(({ lufs }) => lufs < targetLufs).map((trial) => trial.gainDb));
  const over = Math.min(...trials.filter(({ lufs }) => lufs > targetLufs).map((trial) => trial.gainDb));
  const outside = (gainDb <= under || gainDb >= over) && Number.isFinite(under + over);
  return { gainDb: inRange(outside ? (under + over) / 2 : gainDb), slope };
}

/** Tries gains until `measure` is within `withinLu` of the target. Gives the nearest trial, and what it would try next. */
export async function findGain(
  targetLufs: number,
  withinLu: number,
  first: Guess,
  measure: (gainDb: number) => Promise<number>,
): Promise<{ best: Trial; next: Guess }> {
  const trials: Trial[] = [];
  const missLu = ({ lufs }: Trial): number => Math.abs(lufs - targetLufs);
  let next = { ...first, gainDb: inRange(first.gainDb) };
  while (
    trials.length < MAX_TRIALS &&
    trials.every((trial) => trial.gainDb !== next.gainDb && missLu(trial) > withinLu)
  ) {
    trials.push({ gainDb: next.gainDb, lufs: await measure(next.gainDb) });
    next = nextGuess(trials, targetLufs, first.slope);
  }
  return { best: trials.reduce((a, b) => (missLu(b) < missLu(a) ? b : a)), next };
}
