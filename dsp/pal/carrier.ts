// Where the carrier and its sidebands lie, and whether a sample rate has room for them.
import { HIGHEST_FREQUENCY } from '../blocks/cascade.ts';
import type { Mode } from '../chain/module.ts';
import { Selector, type Choices } from '../parameters/selector.ts';
import { choiceOf, slotOf } from '../parameters/table.ts';

export const ON = slotOf('pal.on');
const LATENCY = slotOf('latency');
export const MODULATION = slotOf('pal.modulation');
export const CARRIER = slotOf('pal.carrier');
export const BANDWIDTH = slotOf('pal.bandwidth');
export const PREVIEW = slotOf('pal.preview');
const NONE = choiceOf('pal.modulation', 'none');

/** The drive signal holds nothing under the first frequency, and its sidebands end above the second. */
export const HEARING_HZ = 20000;
export const LOWEST_SIDEBAND_HZ = 23000;
/** The phase of a single sideband is inexact near the carrier, so this much lies on the other side too. */
const VESTIGE_HZ = 1000;
const USUAL_RATES_HZ = [96000, 192000, 384000];

export type Scheme = 'dsb' | 'sqrt' | 'upper' | 'lower';
type Schemes = readonly { readonly scheme: Scheme; readonly when: Choices }[];

/** An emitter's own modulator counts as DSB. */
const CAUSAL_SCHEMES: Schemes = [
  { scheme: 'dsb', when: { 'pal.modulation': ['none', 'dsb'] } },
  { scheme: 'sqrt', when: {} },
];
/** A single sideband needs to look ahead. At low latency it falls back to the square root, which has the same envelope. */
const ALL_SCHEMES: Schemes = [
  { scheme: 'upper', when: { 'pal.modulation': 'ssb', 'pal.sideband': 'upper' } },
  { scheme: 'lower', when: { 'pal.modulation': 'ssb', 'pal.sideband': 'lower' } },
  ...CAUSAL_SCHEMES,
];
const CAUSAL_SELECTOR = new Selector(CAUSAL_SCHEMES);
const SELECTOR = new Selector(ALL_SCHEMES);

export const schemesAt = (lowLatency: boolean): Schemes => (lowLatency ? CAUSAL_SCHEMES : ALL_SCHEMES);

/** The modulation in use. */
export const schemeOf = (values: Float64Array, lowLatency: boolean): Scheme =>
  schemesAt(lowLatency)[(lowLatency ? CAUSAL_SELECTOR : SELECTOR).select(values)].scheme;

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
    reason: `The ${Math.round(values[CARRIER])} Hz carrier and its sidebands reach ${topHz} Hz, which does not fit a sample rate of ${rateHz} Hz`,
  };
}
