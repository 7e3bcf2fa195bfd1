// A convolver's impulse response as a tuning.
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import { PresetError } from '../error.ts';
import type { Point } from '../measurement/curve.ts';
import { powerToDb } from '../measurement/grid.ts';
import {
  describeImpulse,
  energyOf,
  liveChannels,
  MAX_FFT_SIZE,
  peakIndex,
  powerSpectrum,
  type Impulse,
} from '../measurement/impulse.ts';
import type { Tuning } from './tuning.ts';

const LOWEST_HZ = 10;
/** The time in which a minimum-phase filter reaches its peak. Sound travels 7 cm in it. */
export const AT_ONCE_SECONDS = 0.0002;
/** What comes later than this is heard as an echo or as reverberation. */
const LATE_SECONDS = 0.05;

/** All of the filter counts, unwindowed, as it does in a convolver. */
export function gainCurve(samples: Float64Array, rateHz: number): Point[] {
  const from = Math.max(0, Math.min(samples.length - MAX_FFT_SIZE, peakIndex(samples) - MAX_FFT_SIZE / 2));
  const spectrum = powerSpectrum(
    samples.subarray(from, from + MAX_FFT_SIZE),
    rateHz,
    LOWEST_HZ,
    Math.min(24000, 0.49 * rateHz),
  );
  return spectrum.map(([hz, power]) => [hz, powerToDb(power)]);
}

/** A true-stereo filter has four paths: left to left, left to right, right to left and right to right. */
function centredChannels(paths: readonly Float64Array[]): readonly Float64Array[] {
  if (paths.length !== 4) return paths.slice(0, 2);
  return [0, 1].map((side) => paths[side].map((sample, at) => sample + paths[side + 2][at]));
}

export function tuningFromImpulse(impulse: Impulse): Tuning {
  const { rateHz, samples } = impulse;
  const channels = liveChannels(centredChannels(samples));
  if (channels.length === 0) throw new PresetError('The left and right channels are silent');
  const peak = peakIndex(channels[0]);
  const late = energyOf(channels[0].subarray(peak + LATE_SECONDS * rateHz)) / energyOf(channels[0]);
  return {
    description: describeImpulse(impulse),
    channels: channels.map((channel) => gainCurve(channel, rateHz)).map((curve) => [(hz) => levelAt(curve, hz)]),
    leftOut: [
      ...(samples.length === 4 ? ['Its crossfeed: each side gets the response to a centred signal'] : []),
      ...(samples.length > 2 && samples.length !== 4 ? ['Its channels after the first two'] : []),
      ...(peak > AT_ONCE_SECONDS * rateHz
        ? [`Its phase and its delay of ${((1000 * peak) / rateHz).toFixed(1)} ms: the correction is minimum-phase`]
        : []),
      ...(late > 0.01 ? [`Its reverberation, which has ${Math.round(100 * late)} % of its energy`] : []),
    ],
  };
}
