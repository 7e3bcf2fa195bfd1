// Filters by way of ffmpeg, to hold Bantam's against.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import { db, responseAt } from '../support/analysis.ts';
import { encode, filtered } from '../support/ffmpeg.ts';
import { impulse, RATE } from '../support/signals.ts';
import { sweep } from './samples.ts';

export const AUDIBLE_HZ = sweep(30, 16000, 4);

/** The impulse response of ffmpeg's biquad filters in series. */
export const impulseOf = (filters, { rate = RATE, seconds = 0.5, delay = 0 } = {}) =>
  filtered([impulse(seconds * rate, delay)], filters.map((filter) => `${filter}:r=f64`).join(), rate)[0];

export const gainOfImpulse =
  (samples, rate = RATE) =>
  (hz) =>
    db(responseAt(samples, hz, rate).gain);

export const storedTuning =
  ({ preset }) =>
  (hz) =>
    levelAt(preset.loudspeaker.correction.points, hz);

/** The largest difference in dB between two gains, where the second is over -30 dB. */
export const largestError = (found, wanted, frequencies = AUDIBLE_HZ) =>
  Math.max(
    ...frequencies
      .map((hz) => [hz, wanted(hz)])
      .map(([hz, gainDb]) => (gainDb < -30 ? 0 : Math.abs(found(hz) - gainDb))),
  );

/** The bytes of an audio file that ffmpeg writes in `folder`. */
export function audioFile(folder, channels, options = {}, name = 'a.wav') {
  encode(join(folder, name), channels, options);
  return readFileSync(join(folder, name));
}
