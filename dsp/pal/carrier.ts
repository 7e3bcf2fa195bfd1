// Where the carrier and its sidebands lie, and whether a sample rate has room for them. Portable: see docs/dsp.md.
import { HIGHEST_FREQUENCY } from '../blocks/maths.ts';
import * as CHOICE from '../parameters/choices.generated.ts';
import * as SLOT from '../parameters/slots.generated.ts';

/** The drive signal holds nothing under the first frequency, and its sidebands end above the second. */
export const HEARING_HZ: number = 20000;
export const LOWEST_SIDEBAND_HZ: number = 23000;
/** The phase of a single sideband is inexact near the carrier, so this much lies on the other side too. */
const VESTIGE_HZ: number = 1000;

// The schemes of modulation.
export const DSB: i32 = 0;
export const SQRT: i32 = 1;
export const UPPER: i32 = 2;
export const LOWER: i32 = 3;

/**
 * The scheme in use. An emitter's own modulator counts as DSB. A single sideband needs to look ahead: at low latency it
 * falls back to the square root, which has the same envelope.
 */
export function schemeOf(values: Float64Array, lowLatency: boolean): i32 {
  const modulation = values[SLOT.palModulation];
  if (modulation === CHOICE.palModulationNone || modulation === CHOICE.palModulationDsb) return DSB;
  if (modulation === CHOICE.palModulationSqrt || lowLatency) return SQRT;
  return values[SLOT.palSideband] === CHOICE.palSidebandUpper ? UPPER : LOWER;
}

/** Whether these values ask for ultrasound at the output. */
export function wantsCarrier(values: Float64Array): boolean {
  const modulated = values[SLOT.palModulation] !== CHOICE.palModulationNone;
  return values[SLOT.palOn] !== 0 && modulated && values[SLOT.palPreview] === 0;
}

/** The audio bandwidth in whole hertz, narrowed where a lower sideband would come near hearing. */
export function bandwidthHz(values: Float64Array, scheme: i32): number {
  const narrowed = scheme !== UPPER && values[SLOT.palModulation] !== CHOICE.palModulationNone;
  const roomHz = narrowed ? values[SLOT.palCarrier] - LOWEST_SIDEBAND_HZ : Infinity;
  return Math.floor(Math.min(values[SLOT.palBandwidth], roomHz));
}

/** The top of the drive signal's spectrum, in whole hertz. */
export function highestHz(values: Float64Array, lowLatency: boolean): number {
  const scheme = schemeOf(values, lowLatency);
  return Math.floor(values[SLOT.palCarrier]) + (scheme === LOWER ? VESTIGE_HZ : bandwidthHz(values, scheme));
}

/** Whether the output is ultrasound. */
export function carrierIsOn(values: Float64Array, rateHz: number, lowLatency: boolean): boolean {
  return wantsCarrier(values) && highestHz(values, lowLatency) <= HIGHEST_FREQUENCY * rateHz;
}
