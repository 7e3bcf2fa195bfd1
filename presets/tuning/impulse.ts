// A convolver's impulse response as a tuning.
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import type { Point } from '../measurement/curve.ts';
import { levelsBetween, median, smooth } from '../measurement/grid.ts';
import {
  describeImpulse,
  energyOf,
  liveChannels,
  MAX_FFT_SIZE,
  peakIndex,
  powerSpectrum,
  powerToDb,
  type Impulse,
} from '../measurement/impulse.ts';
import type { Tuning } from './tuning.ts';

const LOWEST_HZ = 10;
/** Every loudspeaker that Bantam is for is further down than this at 20 Hz. */
const ROLL_OFF_DB = 6;
const BASS_LIFT_DB = 4;
/** The time in which a minimum-phase filter reaches its peak. Sound travels 7 cm in it. */
const AT_ONCE_SECONDS = 0.0002;
/** What comes later than this is heard as an echo or as reverberation. */
const LATE_SECONDS = 0.05;

/** All of the filter counts, unwindowed, as it does in a convolver. */
function gainCurve(samples: Float64Array, rateHz: number): Point[] {
  const from = Math.max(0, Math.min(samples.length - MAX_FFT_SIZE, peakIndex(samples) - MAX_FFT_SIZE / 2));
  const spectrum = powerSpectrum(
    samples.subarray(from, from + MAX_FFT_SIZE),
    rateHz,
    LOWEST_HZ,
    Math.min(24000, 0.49 * rateHz),
  );
  return spectrum.map(([hz, power]) => [hz, powerToDb(power)]);
}

function isSymmetric(samples: Float64Array, peak: number): boolean {
  const differs = (mirror: number): boolean =>
    energyOf(samples.map((sample, at) => sample - (samples[mirror - at] ?? 0))) > 1e-4 * energyOf(samples);
  // An even length has its middle between two samples.
  return [2 * peak, 2 * peak - 1, 2 * peak + 1].some((mirror) => !differs(mirror));
}

/** Why an impulse response looks like a correction filter. Undefined if it looks like a loudspeaker's. */
export function whyATuning({ rateHz, samples }: Impulse): string | undefined {
  const [channel] = liveChannels(samples);
  const curve = smooth(gainCurve(channel, rateHz), 1 / 3);
  const midrangeDb = median(levelsBetween(curve, 1000, 4000));
  const bass = levelsBetween(curve, 20, 500);
  if (Math.min(...bass) > midrangeDb - ROLL_OFF_DB) return 'it does not roll off in the bass';
  const peak = peakIndex(channel);
  const designed = peak <= AT_ONCE_SECONDS * rateHz || isSymmetric(channel, peak);
  const keepsTreble = levelAt(curve, 16000) > midrangeDb - ROLL_OFF_DB;
  if (!designed || !keepsTreble) return undefined;
  if (Math.max(...bass) > midrangeDb + BASS_LIFT_DB) return 'it was computed, not recorded, and lifts the bass';
  return bass[0] > midrangeDb - ROLL_OFF_DB ? 'it was computed, not recorded, and passes 20 Hz' : undefined;
}

export function tuningFromImpulse(impulse: Impulse): Tuning {
  const { rateHz } = impulse;
  const channels = liveChannels(impulse.samples);
  const peak = peakIndex(channels[0]);
  const late = energyOf(channels[0].subarray(peak + LATE_SECONDS * rateHz)) / energyOf(channels[0]);
  return {
    description: describeImpulse(impulse),
    channels: channels.map((samples) => gainCurve(samples, rateHz)).map((curve) => [(hz) => levelAt(curve, hz)]),
    leftOut: [
      ...(peak > AT_ONCE_SECONDS * rateHz
        ? [`Its phase and its delay of ${((1000 * peak) / rateHz).toFixed(1)} ms: the correction is minimum-phase`]
        : []),
      ...(late > 0.01 ? [`Its reverberation, which has ${Math.round(100 * late)} % of its energy`] : []),
    ],
  };
}
