// How hard the device can be driven: at each frequency, the level at which distortion or compression sets in.
import { dbToGain, gainToDb } from '../../dsp/blocks/maths.ts';
import type { Point } from '../measurement/curve.ts';
import { powerToDb, roundPoint } from '../measurement/grid.ts';
import { bandAt, bandHz, BANDS_PER_OCTAVE, smoothPowers, type Powers } from './bands.ts';
import type { Range } from './response.ts';
import { ORDERS, type Spectra } from './separate.ts';

export const MAX_DISTORTION = 0.1;
export const MAX_COMPRESSION_DB = 2;
const [LOWEST_HZ, HIGHEST_HZ] = [25, 10200];
const STEP_OCTAVES = 1 / 3;
const LOWEST_LIMIT_DB = -40;
/** A harmonic counts where its power is this many times the noise's. */
const SIGNIFICANT = 4;
/** A device's limiter may lower the harmonics' share by this factor in a louder sweep. What falls further was a disturbance. */
const MAX_FALL = 2;
/** Compression counts where the quieter sweep's signal-to-noise ratio is at least this. */
const MIN_SNR_DB = 22;

const smooth = (powers: Powers): number[] => smoothPowers(powers, STEP_OCTAVES);

/**
 * The harmonics' share at each level, referred to the input: each is divided by the response at its own frequency. That
 * takes out the room and the microphone, and holds under the cutoff too, where the fundamental itself is not heard.
 * Undefined where the noise could hide a second or third harmonic that matters.
 */
function distortion(
  sweeps: readonly Spectra[],
  response: Powers,
  [low, high]: Range,
  hz: number,
): number[] | undefined {
  const loud = sweeps[sweeps.length - 1];
  const orders = ORDERS.map((order, at) => ({ at, band: bandAt(order * hz) })).filter(
    ({ band }) => band >= low && band <= high && loud.noise[band] / response[band] < (MAX_DISTORTION / 2) ** 2,
  );
  if (orders[0]?.at !== 0 || orders[1]?.at !== 1) return undefined;
  const powers = sweeps.map(() => 0);
  for (const { at, band } of orders) {
    let bound = 0;
    for (let level = sweeps.length - 1; level >= 0; level--) {
      const { harmonics, noise, levelDb } = sweeps[level];
      const power = harmonics[at][band];
      const own = Math.max(0, power - noise[band]);
      // Lost in the noise, it is taken to fall with the level no faster than a second harmonic does.
      const share = power > SIGNIFICANT * noise[band] ? own : Math.min(own, bound * dbToGain(2 * levelDb));
      bound = share / dbToGain(2 * levelDb);
      powers[level] += share / response[band];
    }
  }
  const shares = powers.map(Math.sqrt);
  return shares.map((share, level) => Math.min(share, ...shares.slice(level + 1).map((louder) => MAX_FALL * louder)));
}

const isClear = ({ linear, noise }: Spectra, band: number): boolean =>
  powerToDb(linear[band] / noise[band]) >= MIN_SNR_DB;

/**
 * The gain that is lost at each level, against the quietest sweep that stands clear of the noise. A loss that a louder
 * sweep does not share was a disturbance.
 */
function compression(sweeps: readonly Spectra[], band: number): number[] {
  const first = sweeps.findIndex((sweep) => isClear(sweep, band));
  const losses = sweeps.map(({ linear }, level) =>
    first < 0 || level < first ? 0 : powerToDb(sweeps[first].linear[band] / linear[band]),
  );
  return losses.map((_, level) => Math.min(...losses.slice(level)));
}

/** The level at which a measure first reaches `most`, straight between the sweeps' amplitudes, and from 0 in silence. */
function onsetDb(sweeps: readonly Spectra[], values: readonly number[], most: number): number {
  const amplitudes = sweeps.map(({ levelDb }) => dbToGain(levelDb));
  const over = values.findIndex((value) => value > most);
  if (over < 0) return 0;
  const [from, fromValue] = over ? [amplitudes[over - 1], values[over - 1]] : [0, 0];
  return gainToDb(from + ((amplitudes[over] - from) * (most - fromValue)) / (values[over] - fromValue));
}

/**
 * Points of [Hz, dBFS], a third of an octave apart, from sweeps in rising order of level. A limit that the loudest sweep
 * did not reach is 0. A frequency at which the noise hides the limit is left out.
 */
export function driveLimits(sweeps: readonly Spectra[], response: Powers, trusted: Range): Point[] {
  const smoothed = sweeps.map(({ levelDb, linear, harmonics, noise }) => ({
    levelDb,
    linear: smooth(linear),
    harmonics: harmonics.map(smooth),
    noise: smooth(noise),
  }));
  const reference = smooth(response);
  const points: Point[] = [];
  for (let band = bandAt(HIGHEST_HZ); band >= bandAt(LOWEST_HZ); band -= STEP_OCTAVES * BANDS_PER_OCTAVE) {
    const shares = distortion(smoothed, reference, trusted, bandHz(band));
    const heard = band >= trusted[0] && band <= trusted[1];
    const db = Math.min(
      shares ? onsetDb(sweeps, shares, MAX_DISTORTION) : 0,
      heard ? onsetDb(sweeps, compression(smoothed, band), MAX_COMPRESSION_DB) : 0,
    );
    // Without the quiet sweep this is only an upper bound, which is news if it is under the limit at the next frequency up.
    if (!(heard && isClear(smoothed[0], band)) && db >= (points[0]?.[1] ?? 0)) continue;
    points.unshift(roundPoint([bandHz(band), Math.max(LOWEST_LIMIT_DB, db)]));
  }
  return points;
}
