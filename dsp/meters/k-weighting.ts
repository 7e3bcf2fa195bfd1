// Portable: see docs/dsp.md.
import { NEGLIGIBLE } from '../blocks/maths.ts';

// ITU-R BS.1770-4 gives its two filters at 48 kHz only (Tables 1 and 2). These are the analogue filters behind them.
const SHELF_HZ = 1681.974450955533;
const SHELF_Q = 0.7071752369554196;
const SHELF_GAIN = 1.584864701130855;
const SHELF_MID_GAIN = 1.258720930232562;
const HIGHPASS_HZ = 38.13547087602444;
const HIGHPASS_Q = 0.5003270373238773;

/** A pair of poles after the bilinear transform. `a1` and `a2` are divided by `a0`. */
class Poles {
  readonly k: number;
  readonly a0: number;
  readonly a1: number;
  readonly a2: number;

  constructor(hz: number, q: number, rateHz: number) {
    const k = Math.tan((Math.PI * hz) / rateHz);
    this.k = k;
    this.a0 = 1 + k / q + k * k;
    this.a1 = (2 * (k * k - 1)) / this.a0;
    this.a2 = (1 - k / q + k * k) / this.a0;
  }
}

/** Adds up the squares of a signal after K-weighting, over all of its channels. */
export class KWeightedEnergy {
  /** Whoever reads it sets it back to 0. */
  sum: number = 0;
  private readonly shelf: Poles;
  private readonly highpass: Poles;
  private readonly state: Float64Array;

  /** The shelf must lie below Nyquist. */
  constructor(rateHz: number, channels: i32) {
    this.shelf = new Poles(SHELF_HZ, SHELF_Q, rateHz);
    this.highpass = new Poles(HIGHPASS_HZ, HIGHPASS_Q, rateHz);
    this.state = new Float64Array(4 * channels);
  }

  reset(): void {
    this.state.fill(0);
    this.sum = 0;
  }

  /** NaN and infinity count as silence. */
  add<Samples extends ArrayLike<number>>(samples: Samples, channel: i32, frames: i32, offset: i32): void {
    const shelf = this.shelf;
    const highpass = this.highpass;
    const state = this.state;
    const square = shelf.k * shelf.k;
    const mid = (SHELF_MID_GAIN * shelf.k) / SHELF_Q;
    const b0 = (SHELF_GAIN + mid + square) / shelf.a0;
    const b1 = (2 * (square - SHELF_GAIN)) / shelf.a0;
    const b2 = (SHELF_GAIN - mid + square) / shelf.a0;
    const at = 4 * channel;
    let shelf1 = state[at];
    let shelf2 = state[at + 1];
    let high1 = state[at + 2];
    let high2 = state[at + 3];
    let sum = 0.0;
    for (let n = offset; n < offset + frames; n++) {
      const x = Math.abs(samples[n]) < 1e30 ? samples[n] : 0;
      const shelved = b0 * x + shelf1;
      shelf1 = b1 * x + shelf2 - shelf.a1 * shelved;
      shelf2 = b2 * x - shelf.a2 * shelved;
      const y = shelved + high1;
      high1 = high2 - 2 * shelved - highpass.a1 * y;
      high2 = shelved - highpass.a2 * y;
      sum += y * y;
    }
    // Both states of a section are cleared together. Clearing one alone would excite the filter.
    const shelfAlive = Math.abs(shelf1) + Math.abs(shelf2) < NEGLIGIBLE ? 0 : 1;
    const highAlive = Math.abs(high1) + Math.abs(high2) < NEGLIGIBLE ? 0 : 1;
    state[at] = shelfAlive * shelf1;
    state[at + 1] = shelfAlive * shelf2;
    state[at + 2] = highAlive * high1;
    state[at + 3] = highAlive * high2;
    this.sum += sum < NEGLIGIBLE ? 0 : sum;
  }
}
