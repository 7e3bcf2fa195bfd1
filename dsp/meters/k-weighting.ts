import { NEGLIGIBLE } from '../blocks/block.ts';

// ITU-R BS.1770-4 gives its two filters at 48 kHz only (Tables 1 and 2). These are the analogue filters behind them.
const SHELF = { hz: 1681.974450955533, q: 0.7071752369554196, gain: 1.584864701130855, midGain: 1.258720930232562 };
const HIGHPASS = { hz: 38.13547087602444, q: 0.5003270373238773 };
/** The shelf must lie below Nyquist. */
const LOWEST_RATE_HZ = 4000;

function bilinear({ hz, q }: typeof HIGHPASS, rateHz: number): { k: number; a0: number; a1: number; a2: number } {
  const k = Math.tan((Math.PI * hz) / rateHz);
  const a0 = 1 + k / q + k * k;
  return { k, a0, a1: (2 * (k * k - 1)) / a0, a2: (1 - k / q + k * k) / a0 };
}

/** Adds up the squares of a signal after K-weighting, over all of its channels. */
export class KWeightedEnergy {
  /** Whoever reads it sets it back to 0. */
  sum = 0;
  private readonly coefficients: Float64Array;
  private readonly state: Float64Array;

  constructor(rateHz: number, channels: number) {
    if (!(rateHz >= LOWEST_RATE_HZ && rateHz < Infinity))
      throw new RangeError(`The sample rate is ${rateHz} Hz; loudness needs ${LOWEST_RATE_HZ} Hz or more`);
    const { k, a0, a1, a2 } = bilinear(SHELF, rateHz);
    const highpass = bilinear(HIGHPASS, rateHz);
    const mid = (SHELF.midGain * k) / SHELF.q;
    const numerator = [SHELF.gain + mid + k * k, 2 * (k * k - SHELF.gain), SHELF.gain - mid + k * k];
    this.coefficients = Float64Array.of(...numerator.map((b) => b / a0), a1, a2, highpass.a1, highpass.a2);
    this.state = new Float64Array(4 * channels);
  }

  reset(): void {
    this.state.fill(0);
    this.sum = 0;
  }

  /** NaN and infinity count as silence. */
  add(samples: Float32Array | Float64Array, channel: number, frames: number, offset: number): void {
    const { coefficients: c, state } = this;
    const at = 4 * channel;
    let shelf1 = state[at];
    let shelf2 = state[at + 1];
    let high1 = state[at + 2];
    let high2 = state[at + 3];
    let sum = 0;
    for (let n = offset; n < offset + frames; n++) {
      const x = Math.abs(samples[n]) < 1e30 ? samples[n] : 0;
      const shelved = c[0] * x + shelf1;
      shelf1 = c[1] * x + shelf2 - c[3] * shelved;
      shelf2 = c[2] * x - c[4] * shelved;
      const y = shelved + high1;
      high1 = high2 - 2 * shelved - c[5] * y;
      high2 = shelved - c[6] * y;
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
