// Finds the output gain that gives a loudness. The limiter takes back part of any gain, so it takes several passes.
import { UserError } from '../../codecs/errors.ts';
import { PARAMETERS, slotOf } from '../../dsp/parameters/table.ts';
import { rangeOf } from '../../dsp/parameters/values.ts';

const AIM_LU = 0.05;
/** With the 0.1 LU by which meters may differ, this keeps the result within 0.3 LU. */
const ACCEPTED_LU = 0.2;
const MAX_PASSES = 12;
const [MIN_GAIN_DB, MAX_GAIN_DB] = rangeOf(PARAMETERS[slotOf('output.gain')]);

export interface Trial {
  readonly gainDb: number;
  readonly lufs: number;
}

/** The secant method, kept between the trials on either side of the target once there are such. */
function nextGainDb(trials: readonly Trial[], targetLufs: number): number {
  const [last, previous] = trials.toReversed();
  // All of it lies under the meter's gate of -70 LUFS.
  if (last.lufs === -Infinity) return MAX_GAIN_DB;
  const measured = previous && (last.lufs - previous.lufs) / (last.gainDb - previous.gainDb);
  const slope = Math.min(1, Math.max(0.01, measured ?? 1));
  const gainDb = last.gainDb + (targetLufs - last.lufs) / slope;
  const under = Math.max(...trials.filter(({ lufs }) => lufs < targetLufs).map((trial) => trial.gainDb));
  const over = Math.min(...trials.filter(({ lufs }) => lufs > targetLufs).map((trial) => trial.gainDb));
  const between = gainDb > under && gainDb < over ? gainDb : (under + over) / 2;
  return Math.min(MAX_GAIN_DB, Math.max(MIN_GAIN_DB, between));
}

/** `measure` renders the whole file at a gain, and gives its integrated loudness. */
export async function findGain(targetLufs: number, measure: (gainDb: number) => Promise<number>): Promise<Trial> {
  const trials: Trial[] = [];
  const missLu = ({ lufs }: Trial): number => Math.abs(lufs - targetLufs);
  for (let gainDb = 0; trials.length < MAX_PASSES; gainDb = nextGainDb(trials, targetLufs)) {
    if (trials.some((trial) => trial.gainDb === gainDb)) break;
    const trial = { gainDb, lufs: await measure(gainDb) };
    if (missLu(trial) <= AIM_LU) return trial;
    trials.push(trial);
  }
  const best = trials.reduce((a, b) => (missLu(b) < missLu(a) ? b : a));
  if (missLu(best) <= ACCEPTED_LU) return best;
  if (best.lufs === -Infinity) throw new UserError('it has no loudness to adjust: it is silent, or shorter than 0.4 s');
  const advice = best.lufs < targetLufs ? ' A shorter limiter.release or a higher limiter.ceiling allows more.' : '';
  throw new UserError(
    `it cannot be brought to ${targetLufs} LUFS. The nearest is ${best.lufs.toFixed(1)} LUFS, with ${best.gainDb.toFixed(1)} dB of gain.${advice}`,
  );
}
