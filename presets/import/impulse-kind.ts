// An impulse response may be a loudspeaker's measurement or a correction filter. This makes the guess.
import { levelsBetween, median, smooth } from '../measurement/grid.ts';
import { energyOf, liveChannels, peakIndex, type Impulse } from '../measurement/impulse.ts';
import { AT_ONCE_SECONDS, gainCurve } from '../tuning/impulse.ts';

const [LOWEST_HZ, BASS_HZ, LOWER_MIDRANGE_HZ, MIDRANGE_HZ] = [
  [20, 30],
  [50, 400],
  [400, 2000],
  [1000, 4000],
] as const;
/** Every loudspeaker that Bantam is for is further down than this in the lowest band. */
const ROLL_OFF_DB = 6;
/** The same where there is no noise floor to lift that band. */
const NOISELESS_ROLL_OFF_DB = 12;
/** A tuning for a small loudspeaker lifts the bass, or lowers the resonances above it, by more than this. */
const BASS_LIFT_DB = 6;

function isSymmetric(samples: Float64Array, peak: number): boolean {
  const differs = (mirror: number): boolean =>
    energyOf(samples.map((sample, at) => sample - (samples[mirror - at] ?? 0))) > 1e-4 * energyOf(samples);
  // An even length has its middle between two samples.
  return [2 * peak, 2 * peak - 1, 2 * peak + 1].some((mirror) => !differs(mirror));
}

function signOfAFilter(samples: Float64Array, rateHz: number, fileName: string): string | undefined {
  const peak = peakIndex(samples);
  if (/\.irs$/i.test(fileName)) return "is a convolver's file";
  if (peak <= AT_ONCE_SECONDS * rateHz) return 'has no delay';
  return isSymmetric(samples, peak) ? 'is linear-phase' : undefined;
}

/** Why an impulse response looks like a correction filter. Undefined if it looks like a loudspeaker's. */
export function whyATuning({ rateHz, samples }: Impulse, fileName: string): string | undefined {
  const [channel] = liveChannels(samples);
  const curve = smooth(gainCurve(channel, rateHz), 1 / 3);
  const levels = ([lowHz, highHz]: readonly [number, number]): number[] => levelsBetween(curve, lowHz, highHz);
  const fallDb = median(levels(MIDRANGE_HZ)) - median(levels(LOWEST_HZ));
  // A measurement's noise floor can be high, but then the curve falls to it from the midrange.
  if (fallDb < ROLL_OFF_DB && median(levels(MIDRANGE_HZ)) - median(levels(BASS_HZ)) < NOISELESS_ROLL_OFF_DB)
    return 'it does not roll off in the bass';
  const sign = signOfAFilter(channel, rateHz, fileName);
  if (!sign) return undefined;
  if (fallDb < NOISELESS_ROLL_OFF_DB) return `it ${sign} and passes the lowest bass`;
  const liftDb = Math.max(...levels(BASS_HZ)) - Math.min(...levels(LOWER_MIDRANGE_HZ));
  return liftDb > BASS_LIFT_DB ? `it ${sign} and lifts the bass` : undefined;
}
