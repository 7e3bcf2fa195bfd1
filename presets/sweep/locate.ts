// Where a plan's sweeps lie in a recording: deconvolved, each is a click that stands far above what surrounds it.
import { dbToGain } from '../../dsp/blocks/maths.ts';
import { median } from '../measurement/grid.ts';
import { BadTake } from './bad-take.ts';
import { decimate, Deconvolver, type Signal } from './deconvolve.ts';
import { secondsOf, SWEEP_SECONDS, type Plan } from './signal.ts';

export interface Click {
  /** When its sweep started, which may be before the recording did. */
  readonly seconds: number;
  readonly height: number;
  /** Its height against the peaks around it. */
  readonly prominence: number;
}

const SEARCH_RATE_HZ = 11025;
const [SEARCH_LOW_HZ, SEARCH_HIGH_HZ] = [150, 4000];
const CELL_SECONDS = 0.005;
/** A click is the highest cell within the first of these, which covers its harmonics, and is judged against the second. */
const [ALONE_SECONDS, SURROUNDING_SECONDS] = [2.4, 0.4];
const MIN_PROMINENCE = 6;
/** Room for two clocks that differ by 2000 ppm, and for an echo that is mistaken for the direct sound. */
const TOLERANCE_SECONDS = 0.06;
/** A sweep that is out of step still has this share of its height. */
const MIN_SHARE = 0.25;
/** So much of the first sweep's start or the last one's end may be missing. */
const SPARE_SECONDS = 0.03;

/** The deconvolved recording's peak in each cell, from one sweep's length before its start. */
function peakCells(signal: Signal): { cells: Float32Array; cellSeconds: number; firstSeconds: number } {
  const { rateHz, samples } = decimate(signal, SEARCH_RATE_HZ, 8);
  const band = (hz: number): number => 1 / (1 + (SEARCH_LOW_HZ / hz) ** 4 + (hz / SEARCH_HIGH_HZ) ** 8);
  const deconvolver = new Deconvolver(rateHz, 2 * SWEEP_SECONDS, band);
  const [cell, lead] = [CELL_SECONDS, SWEEP_SECONDS].map((seconds) => Math.ceil(seconds * rateHz));
  const hop = deconvolver.size - lead;
  const cells = new Float32Array(Math.ceil((lead + samples.length) / cell));
  for (let start = 0; start < lead + samples.length; start += hop) {
    const response = deconvolver.run(samples, start - lead);
    for (let n = 0; n < Math.min(hop, lead + samples.length - start); n++) {
      const at = Math.floor((start + n) / cell);
      cells[at] = Math.max(cells[at], Math.abs(response[n]));
    }
  }
  return { cells, cellSeconds: cell / rateHz, firstSeconds: -lead / rateHz };
}

export function findClicks(signal: Signal): Click[] {
  const { cells, cellSeconds, firstSeconds } = peakCells(signal);
  const around = (at: number, seconds: number): Float32Array =>
    cells.subarray(Math.max(0, at - Math.round(seconds / cellSeconds)), at + Math.round(seconds / cellSeconds));
  // In digital silence, rounding errors would stand out too.
  const floor = 1e-5 * cells.reduce((most, height) => Math.max(most, height), 0);
  return [...cells].flatMap((height, at) => {
    if (height <= floor || cells[at - 1] >= height || around(at, ALONE_SECONDS).some((other) => other > height))
      return [];
    const prominence = height / Math.max(floor, median([...around(at, SURROUNDING_SECONDS)]));
    return prominence < MIN_PROMINENCE ? [] : [{ seconds: firstSeconds + at * cellSeconds, height, prominence }];
  });
}

export const recordWhole = (plan: Plan): string =>
  `Start recording first, and play all ${Math.round(secondsOf(plan))} seconds without a pause`;

export const noSweep = (more = ''): BadTake =>
  new BadTake(
    'no sweep',
    `nothing in the recording matches Bantam's test signal${more}`,
    'Record the device while it plays the file that "bantam sweep" writes, loud enough to hear clearly',
  );

export const AVOID_DROPOUTS = 'Close other programs, keep the microphone still, and record again';

export const dropout = (milliseconds: number): BadTake =>
  new BadTake(
    'dropout',
    `one sweep is ${Math.abs(milliseconds).toFixed(0)} ms out of step with the others`,
    AVOID_DROPOUTS,
  );

/** When each of the plan's sweeps starts in a recording of `seconds`. Throws a BadTake. */
export function locate(clicks: readonly Click[], plan: Plan, seconds: number): number[] {
  const near = (time: number, tolerance: number): Click | undefined =>
    clicks.find((click) => Math.abs(click.seconds - time) < tolerance);
  const readings = clicks.flatMap((anchor) =>
    plan.map(({ startSeconds, levelDb }) => {
      const starts = plan.map((other) => anchor.seconds + other.startSeconds - startSeconds);
      const found = starts.map((time) => near(time, TOLERANCE_SECONDS));
      return { anchor, levelDb, starts, found, count: found.filter(Boolean).length };
    }),
  );
  const [best] = readings.sort(
    (a, b) => b.count - a.count || b.anchor.height - a.anchor.height || b.levelDb - a.levelDb,
  );
  if (!best) throw noSweep();
  const { anchor, levelDb, found } = best;
  const starts = best.starts.map((time, at) => found[at]?.seconds ?? time);
  const [early, late] = [-starts[0], starts[starts.length - 1] + SWEEP_SECONDS - seconds];
  const absent = plan.flatMap((_, at) => (found[at] ? [] : [at]));
  for (const at of absent) {
    const stray = near(starts[at], ALONE_SECONDS);
    // Part of a sweep gives a weak click in the wrong place, from its harmonics or from the cut.
    const whole = starts[at] >= 0 && starts[at] + SWEEP_SECONDS <= seconds;
    const expected = anchor.height * dbToGain(plan[at].levelDb - levelDb);
    if (stray && whole && stray.height > MIN_SHARE * expected) throw dropout(1000 * (stray.seconds - starts[at]));
  }
  if (Math.max(early, late) > SPARE_SECONDS) {
    const lack = early > late ? `starts ${early.toFixed(1)} s too late` : `ends ${late.toFixed(1)} s too early`;
    const evidence = best.count > 1 || plan.length === 1 ? `it ${lack}` : `it holds 1 of the ${plan.length} sweeps`;
    throw new BadTake('cut short', evidence, recordWhole(plan));
  }
  // A sweep that would have been lost in the noise is left for the noise check to name.
  if (absent.some((at) => anchor.prominence * dbToGain(plan[at].levelDb - levelDb) > 3 * MIN_PROMINENCE))
    throw new BadTake('cut short', `it holds ${best.count} of the ${plan.length} sweeps`, recordWhole(plan));
  return starts;
}
