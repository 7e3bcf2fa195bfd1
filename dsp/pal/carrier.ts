// Where the carrier and its sidebands lie, and whether a sample rate has room for them.
import { HIGHEST_FREQUENCY } from '../blocks/cascade.ts';
import type { Mode } from '../chain/module.ts';
import { choiceOf, slotOf } from '../parameters/table.ts';

export const ON = slotOf('pal.on');
const LATENCY = slotOf('latency');
const SIDEBAND = slotOf('pal.sideband');
const LOWER = choiceOf('pal.sideband', 'lower');
export const MODULATION = slotOf('pal.modulation');
export const CARRIER = slotOf('pal.carrier');
export const BANDWIDTH = slotOf('pal.bandwidth');
export const PREVIEW = slotOf('pal.preview');
const NONE = choiceOf('pal.modulation', 'none');
const DSB = choiceOf('pal.modulation', 'dsb');
const SQRT = choiceOf('pal.modulation', 'sqrt');

/** The drive signal holds nothing under the first frequency, and its sidebands end above the second. */
export const HEARING_HZ = 20000;
export const LOWEST_SIDEBAND_HZ = 23000;
/** The phase of a single sideband is inexact near the carrier, so this much lies on the other side too. */
const VESTIGE_HZ = 1000;
const USUAL_RATES_HZ = [96000, 192000, 384000];

export const SCHEMES = ['dsb', 'sqrt', 'upper', 'lower'] as const;
export type Scheme = (typeof SCHEMES)[number];

/**
 * The modulation in use. An emitter's own modulator counts as DSB. A single sideband needs to look ahead, so at low
 * latency the square root, which has the same envelope, stands in.
 */
export function schemeOf(values: Float64Array, lowLatency: boolean): Scheme {
  if (values[MODULATION] === NONE || values[MODULATION] === DSB) return 'dsb';
  if (values[MODULATION] === SQRT || lowLatency) return 'sqrt';
  return values[SIDEBAND] === LOWER ? 'lower' : 'upper';
}

/** Whether these values ask for ultrasound at the output. */
export const wantsCarrier = (values: Float64Array): boolean =>
  values[ON] !== 0 && values[MODULATION] !== NONE && values[PREVIEW] === 0;

/** The audio bandwidth in whole hertz, narrowed where a lower sideband would come near hearing. */
export function bandwidthHz(values: Float64Array, scheme: Scheme): number {
  const narrowed = scheme !== 'upper' && values[MODULATION] !== NONE;
  return (narrowed ? Math.min(values[BANDWIDTH], values[CARRIER] - LOWEST_SIDEBAND_HZ) : values[BANDWIDTH]) | 0;
}

/** The top of the drive signal's spectrum, in whole hertz. */
export const highestHz = (values: Float64Array, scheme: Scheme): number =>
  (values[CARRIER] | 0) + (scheme === 'lower' ? VESTIGE_HZ : bandwidthHz(values, scheme));

export const carrierFits = (values: Float64Array, mode: Omit<Mode, 'channels'>): boolean =>
  highestHz(values, schemeOf(values, mode.lowLatency)) <= HIGHEST_FREQUENCY * mode.rateHz;

/** Whether the output is ultrasound. */
export const carrierIsOn = (values: Float64Array, mode: Mode): boolean =>
  wantsCarrier(values) && carrierFits(values, mode);

export interface CarrierMisfit {
  /** The lowest usual sample rate that has room. */
  readonly rateHz: number;
  /** The cause, as a sentence without its full stop. */
  readonly reason: string;
}

/** Undefined if the values (see `packSettings`) ask for no carrier, or for one that fits this rate. */
export function carrierMisfit(values: Float64Array, rateHz: number): CarrierMisfit | undefined {
  const lowLatency = values[LATENCY] === 1;
  const topHz = highestHz(values, schemeOf(values, lowLatency));
  const fits = (candidateHz: number): boolean => carrierFits(values, { rateHz: candidateHz, lowLatency });
  if (!wantsCarrier(values) || fits(rateHz)) return undefined;
  return {
    rateHz: Math.min(...USUAL_RATES_HZ.filter(fits)),
    reason: `The ${Math.round(values[CARRIER])} Hz carrier and its sound reach ${topHz} Hz, which does not fit a sample rate of ${rateHz} Hz`,
  };
}
