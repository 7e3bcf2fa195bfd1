// From the located sweeps to spectra: each one's linear response and its harmonics (Farina 2000), and the noise.
import { dbToGain } from '../../dsp/blocks/maths.ts';
import { median } from '../measurement/grid.ts';
import { bandHz, Bands, smoothPowers, type Powers } from './bands.ts';
import { Deconvolver, type Signal } from './deconvolve.ts';
import { dropout } from './locate.ts';
import { secondsAt, secondsToRise, SWEEP_SECONDS, type Plan } from './signal.ts';

export const ORDERS = [2, 3, 4, 5];

/** What one sweep gave. The powers are gains: the recording against the sweep at its own level. */
export interface Spectra {
  readonly levelDb: number;
  readonly linear: Powers;
  /** For each of `ORDERS`, by the harmonic's own frequency. */
  readonly harmonics: readonly Powers[];
  /** What noise alone would give. */
  readonly noise: Powers;
}

/** A sweep is deconvolved with so much of the recording before and after it. */
const [BEFORE_SECONDS, AFTER_SECONDS] = [0.2, 0.8];
const FADE_SECONDS = 0.15;
/** How far the located start may be off, and how much of two responses is compared to align them. */
const [SEARCH_SECONDS, COMPARED_SECONDS] = [0.07, 0.004];
/** The direct sound is the first to reach this share of the peak, at most so long before it. */
const [ONSET_SHARE, ONSET_SECONDS] = [0.5, 0.02];
const MAX_SLIP_SECONDS = 0.002;
/** At each frequency, noise is sampled while the sweep is neither there nor far enough below to reach it with harmonics. */
const [HARMONICS_SECONDS, DECAY_SECONDS, NOISE_STEP_SECONDS] = [1.5, 0.6, 0.3];

function highest(from: number, to: number, score: (at: number) => number): number {
  let [best, bestScore] = [from, -Infinity];
  for (let at = from; at <= to; at++) {
    const value = score(at);
    if (value > bestScore) [best, bestScore] = [at, value];
  }
  return best;
}

/** Where the direct sound lies in each response. The others are aligned with the loudest, so that all are windowed alike. */
function arrivals(responses: readonly Float32Array[], loudest: number, rateHz: number): number[] {
  const [middle, search, compared, onset] = [BEFORE_SECONDS, SEARCH_SECONDS, COMPARED_SECONDS, ONSET_SECONDS].map(
    (seconds) => Math.round(seconds * rateHz),
  );
  const model = responses[loudest];
  const peak = highest(middle - search, middle + search, (at) => Math.abs(model[at]));
  const rise = model
    .subarray(peak - onset, peak + 1)
    .findIndex((sample) => Math.abs(sample) >= ONSET_SHARE * Math.abs(model[peak]));
  return responses.map((response) => {
    const match = highest(middle - search, middle + search, (at) => {
      let sum = 0;
      for (let n = -compared; n <= compared; n++) sum += model[peak + n] * response[at + n];
      return sum;
    });
    return match - onset + rise;
  });
}

/** A part of the recording, without its offset and faded at both ends: a step there would pass for harmonics of the bass. */
function stretch({ rateHz, samples }: Signal, first: number, seconds: number): Float32Array {
  const result = new Float32Array(Math.floor(seconds * rateHz));
  const [part, lead] = [samples.subarray(Math.max(0, first), first + result.length), Math.max(0, -first)];
  const offset = part.reduce((sum, sample) => sum + sample, 0) / part.length;
  const fade = Math.round(FADE_SECONDS * rateHz);
  for (let n = 0; n < part.length; n++) {
    const inside = Math.min(lead + n, result.length - lead - n) / fade;
    result[lead + n] = (part[n] - offset) * (inside < 1 ? Math.sin((Math.PI / 2) * inside) ** 2 : 1);
  }
  return result;
}

export interface Separated {
  readonly sweeps: readonly Spectra[];
  /** When each sweep's direct sound starts in the recording, in seconds. */
  readonly times: readonly number[];
}

export function separate({ rateHz, samples }: Signal, plan: Plan, starts: readonly number[]): Separated {
  const seconds = BEFORE_SECONDS + SWEEP_SECONDS + AFTER_SECONDS;
  const deconvolver = new Deconvolver(rateHz, seconds);
  const bands = new Bands(rateHz);
  const firsts = starts.map((start) => Math.round((start - BEFORE_SECONDS) * rateHz));
  const responses = firsts.map((first) => deconvolver.run(stretch({ rateHz, samples }, first, seconds), 0));
  const levels = plan.map(({ levelDb }) => levelDb);
  const centres = arrivals(responses, levels.indexOf(Math.max(...levels)), rateHz);

  const quietest = responses.flatMap((response, at) =>
    levels[at] === Math.min(...levels) ? [{ response, centre: centres[at] }] : [],
  );
  const moments = Array.from({ length: SWEEP_SECONDS / NOISE_STEP_SECONDS }, (_, n) => (n + 0.5) * NOISE_STEP_SECONDS);
  const medians = bands.map((band) => {
    const lags = moments
      .map((moment) => moment - secondsAt(bandHz(band)))
      .filter((lag) => lag < -HARMONICS_SECONDS || lag > DECAY_SECONDS);
    return median(
      quietest.flatMap(({ response, centre }) =>
        lags.map((lag) => bands.power(response, centre + Math.round(lag * rateHz), band)),
      ),
    );
  });
  // The median of the power of Gaussian noise is ln 2 times its mean.
  const noise = smoothPowers(medians, 1 / 6).map((power) => power / Math.LN2);

  const sweeps = responses.map((response, at): Spectra => {
    const scale = dbToGain(-2 * levels[at]);
    const [linear, ...harmonics] = [1, ...ORDERS].map((order) => {
      const centre = centres[at] - Math.round(secondsToRise(order) * rateHz);
      return bands.map((band) => scale * bands.power(response, centre, band));
    });
    return { levelDb: levels[at], linear, harmonics, noise: noise.map((power) => scale * power) };
  });
  return { sweeps, times: centres.map((centre, at) => (firsts[at] + centre) / rateHz) };
}

/**
 * How much faster the recorder's clock ran than the player's. Such a difference only moves the treble against the bass,
 * by far less than the window's length, so nothing is resampled. Throws a BadTake if no one rate fits all the sweeps.
 */
export function clockPpm(plan: Plan, times: readonly number[]): number {
  const pauses = plan.slice(1).map(({ startSeconds }, at) => {
    const seconds = startSeconds - plan[at].startSeconds;
    return { seconds, gained: times[at + 1] - times[at] - seconds };
  });
  const error = median(pauses.map(({ seconds, gained }) => gained / seconds)) ?? 0;
  for (const { seconds, gained } of pauses) {
    const slip = gained - error * seconds;
    if (Math.abs(slip) > MAX_SLIP_SECONDS) throw dropout(1000 * slip);
  }
  return 1e6 * error;
}
