import { dbToGain } from '../../dsp/blocks/maths.ts';
import type { Preset } from '../schema.ts';
import { biquadOf, fixedPartOf, USUAL_RATE_HZ } from './fixed-part.ts';

/** The lowest filter rings for less than this, even at its highest gain. */
const MAX_SECONDS = 2;
/** The sum of the samples that are cut off, against a band at 0 dB. No frequency can be off by more: 0.01 dB. */
const MAX_TAIL = 1e-3;

/** The fixed part of the correction as a minimum-phase impulse response, with the preamp. */
export function toImpulseResponse(preset: Preset, rateHz: number = USUAL_RATE_HZ): Float32Array {
  const { preampDb, filters } = fixedPartOf(preset, rateHz);
  const samples = new Float64Array(MAX_SECONDS * rateHz);
  samples[0] = 1;
  for (const filter of filters) {
    const [b0, b1, b2, a1, a2] = biquadOf(filter, rateHz);
    let [first, second] = [0, 0];
    for (let at = 0; at < samples.length; at++) {
      const input = samples[at];
      const output = (samples[at] = b0 * input + first);
      first = b1 * input - a1 * output + second;
      second = b2 * input - a2 * output;
    }
  }
  let length = samples.length;
  for (let tail = 0; (tail += Math.abs(samples[length - 1])) < MAX_TAIL;) length--;
  const preamp = dbToGain(preampDb);
  return Float32Array.from(samples.subarray(0, length), (sample) => preamp * sample);
}
