import { dbToGain, gainToDb, prewarp } from '../blocks/maths.ts';
import type { Settings } from '../parameters/settings.ts';
import { correctionFilters, type PeakFilter } from './filters.ts';

/** The correction's gain in dB at one frequency, for a share of the bass extension from 0 (the fixed part) to 1. */
export type CorrectionGain = (share: number) => number;

function responseOf(filters: readonly PeakFilter[], hz: number, rateHz: number): { gain: number; phase: number } {
  let [gain, phase] = [1, 0];
  for (const { frequencyHz, q, gainDb } of filters) {
    const ratio = prewarp(hz, rateHz) / Math.tan((Math.PI * frequencyHz) / rateHz);
    const [real, root] = [1 - ratio * ratio, dbToGain(gainDb / 2)];
    gain *= Math.hypot(real, (ratio * root) / q) / Math.hypot(real, ratio / root / q);
    phase += Math.atan2((ratio * root) / q, real) - Math.atan2(ratio / root / q, real);
  }
  return { gain, phase };
}

/** The response of the filters that the correction runs, whether or not it is on. */
export function correctionResponse(settings: Settings, rateHz = 48000): (hz: number) => CorrectionGain {
  const { fixed, lift } = correctionFilters(settings, rateHz);
  return (hz) => {
    const fixedGain = responseOf(fixed, hz, rateHz).gain;
    const { gain, phase } = responseOf(lift, hz, rateHz);
    const [re, im] = [gain * Math.cos(phase) - 1, gain * Math.sin(phase)];
    return (share) => gainToDb(fixedGain * Math.hypot(1 + share * re, share * im));
  };
}
