// One response from the sweeps of a take, and the range over which it can be trusted.
import { formatHz } from '../derive.ts';
import type { Point } from '../measurement/curve.ts';
import { median, powerToDb } from '../measurement/grid.ts';
import { bandAt, bandHz, BANDS_PER_OCTAVE, smoothPowers, type Powers } from './bands.ts';
import type { Spectra } from './separate.ts';

/** A span of bands, with both its ends. */
export type Range = readonly [low: number, high: number];

const MIDRANGE_HZ = [500, 4000];
/** What lies further under the midrange than this need not be measured well. */
export const RELEVANT_DB = 15;
/** Signal-to-noise ratios: from the first a quiet sweep needs no help from a louder one, and the second is the least. */
const [CLEAR_DB, MIN_DB] = [24, 12];
/** No loudspeaker falls by so much within a sixth of an octave and stays there: that is a codec or a resampler. */
const [CLIFF_DB, LOWEST_CLIFF_HZ] = [18, 3000];
const [UNREPEATED_DB, LOWEST_UNREPEATED_HZ] = [2, 6000];

export const midrangeOf = (powers: Powers): number =>
  median(powers.slice(bandAt(MIDRANGE_HZ[0]), bandAt(MIDRANGE_HZ[1])));

export const curveIn = (powers: Powers, [low, high]: Range, referenceDb: number): Point[] =>
  powers.map((power, band): Point => [bandHz(band), powerToDb(power) - referenceDb]).slice(low, high + 1);

export const rangeText = ([low, high]: Range): string =>
  high - low < BANDS_PER_OCTAVE / 3
    ? `around ${formatHz(Number(bandHz((low + high) / 2).toPrecision(2)))}`
    : `from ${formatHz(Number(bandHz(low).toPrecision(2)))} to ${formatHz(Number(bandHz(high).toPrecision(2)))}`;

/** The runs of bands that pass a test. Runs less than a third of an octave apart are one. */
export function rangesOf([low, high]: Range, test: (band: number) => boolean): Range[] {
  const ranges: [number, number][] = [];
  for (let band = low; band <= high; band++) {
    const last = ranges.at(-1);
    if (!test(band)) continue;
    if (last && band - last[1] < BANDS_PER_OCTAVE / 3) last[1] = band;
    else ranges.push([band, band]);
  }
  return ranges;
}

/**
 * The small-signal response from sweeps in rising order of level. The quiet one is the least compressed and the loud one
 * the least noisy, so a louder one counts only within what the noise leaves open of a quieter one.
 */
export function smallSignal(sweeps: readonly Spectra[]): Powers {
  const clear = sweeps.map(({ linear }) => smoothPowers(linear, 1 / 3));
  return sweeps[0].linear.map((_, band) =>
    sweeps.reduceRight(
      (louder, { linear, noise }, at) => {
        if (powerToDb(clear[at][band] / noise[band]) >= CLEAR_DB) return linear[band];
        const [amplitude, doubt] = [Math.sqrt(linear[band]), Math.sqrt(noise[band])];
        return Math.min(amplitude + doubt, Math.max(amplitude - doubt, Math.sqrt(louder))) ** 2;
      },
      sweeps[sweeps.length - 1].linear[band],
    ),
  );
}

/** The last band under a brick-wall low-pass, if there is one. */
function cliffOf(response: Powers): number | undefined {
  const levels = response.map(powerToDb);
  const step = BANDS_PER_OCTAVE / 6;
  for (let band = bandAt(LOWEST_CLIFF_HZ); band + step < levels.length; band++) {
    const before = median(levels.slice(band - 2 * step, band + 1));
    if (levels.slice(band + step).every((db) => db < before - CLIFF_DB))
      return levels.findLastIndex((db) => db >= before - 1.5) - 1;
  }
  return undefined;
}

/**
 * The last band under a treble that a codec has replaced with noise, as Opus does at low bit rates, if there is one.
 * That treble is different in each of two equal sweeps.
 */
export function lastRepeatable(first: Spectra, second: Spectra): number | undefined {
  const differs = first.linear.map((power, band) => {
    const [weaker, stronger] = [power, second.linear[band]].sort((a, b) => a - b);
    return powerToDb(weaker / first.noise[band]) >= CLEAR_DB && powerToDb(stronger / weaker) > UNREPEATED_DB;
  });
  const start = differs.findIndex(
    (yes, band) =>
      yes &&
      band >= bandAt(LOWEST_UNREPEATED_HZ) &&
      differs.slice(band, band + BANDS_PER_OCTAVE / 2).filter(Boolean).length >= BANDS_PER_OCTAVE / 6,
  );
  const further = Math.min(start + BANDS_PER_OCTAVE / 2, bandAt(18000), differs.length - 1);
  const [heard, heardAgain] = [first, second].map(({ linear, noise }) => powerToDb(linear[further] / noise[further]));
  // A second sweep that falls silent was cut short.
  const stops = heard >= CLEAR_DB && heardAgain < MIN_DB;
  return start < 0 || stops ? undefined : start - BANDS_PER_OCTAVE / 12;
}

export interface Coverage {
  /** Around the midrange, as far as the response stands clear of the noise. */
  readonly trusted: Range;
  /** Where the device may well play, but the noise hides it. */
  readonly noisy: readonly Range[];
  /** Whether the recording's own bandwidth ends the trusted range. */
  readonly bandLimited: boolean;
}

/** `last` is the last band that may be used. */
export function coverage(response: Powers, noise: Powers, last = response.length - 1): Coverage {
  const top = Math.min(last, cliffOf(response) ?? last);
  const [smoothed, floor] = [response, noise].map((powers) => smoothPowers(powers.slice(0, top + 1), 1 / 3));
  const midrange = midrangeOf(smoothed);
  const isClear = (band: number): boolean => powerToDb(smoothed[band] / floor[band]) >= MIN_DB;
  const mayPlay = (band: number): boolean => powerToDb(smoothed[band] / midrange) > -RELEVANT_DB;
  const plays = (band: number): boolean => isClear(band) && mayPlay(band);
  const bands = smoothed.map((_, band) => band);
  const [lowest, highest] = [bands.find(plays), bands.findLast(plays)];
  if (lowest === undefined || highest === undefined) return { trusted: [0, 0], noisy: [[0, top]], bandLimited: false };

  const widen = ([low, high]: Range, test: (band: number) => boolean): Range =>
    [
      bands.findLast((band) => band < low && !test(band)) ?? -1,
      bands.find((band) => band > high && !test(band)) ?? top + 1,
    ].map((edge, side) => edge + (side ? -1 : 1)) as [number, number];
  const relevant = widen([lowest, highest], mayPlay);
  const trusted = widen([lowest, highest], isClear);
  return {
    trusted,
    noisy: rangesOf(relevant, (band) => mayPlay(band) && !isClear(band)),
    bandLimited: trusted[1] === top && top < bandAt(19000),
  };
}
