// Portable: see docs/dsp.md.
import { carrierIsOn } from '../pal/carrier.ts';

/** In place of a slot: whether the output is a carrier. */
export const ULTRASONIC: i32 = -1;

/** What a method asks of one choice or toggle. */
export class Condition {
  readonly slot: i32;
  /** A bit for each value that it accepts. */
  readonly mask: i32;

  constructor(slot: i32, mask: i32) {
    this.slot = slot;
    this.mask = mask;
  }

  holds(values: Float64Array, rateHz: number, lowLatency: boolean): boolean {
    if (this.slot === ULTRASONIC) return (this.mask & (carrierIsOn(values, rateHz, lowLatency) ? 2 : 1)) !== 0;
    return (this.mask & (1 << (Math.ceil(values[this.slot]) as i32))) !== 0;
  }
}
