import * as CHOICE from '../parameters/choices.generated.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { carrierIsOn, highestHz, wantsCarrier } from './carrier.ts';

const USUAL_RATES_HZ = [96000, 192000, 384000];

export interface CarrierMisfit {
  /** The lowest usual sample rate that has room. */
  readonly rateHz: number;
  /** The cause, as a sentence without its full stop. */
  readonly reason: string;
}

/** Undefined if the values (see `packSettings`) ask for no carrier, or for one that fits this rate. */
export function carrierMisfit(values: Float64Array, rateHz: number): CarrierMisfit | undefined {
  const lowLatency = values[SLOT.latency] === CHOICE.latencyLow;
  const fits = (candidateHz: number): boolean => carrierIsOn(values, candidateHz, lowLatency);
  if (!wantsCarrier(values) || fits(rateHz)) return undefined;
  return {
    rateHz: Math.min(...USUAL_RATES_HZ.filter(fits)),
    reason: `The ${Math.round(values[SLOT.palCarrier])} Hz carrier and its sidebands reach ${highestHz(values, lowLatency)} Hz, which does not fit a sample rate of ${rateHz} Hz`,
  };
}
