import { NEGLIGIBLE } from './block.ts';

/** Designers clamp every frequency to this fraction of the sample rate. */
export const HIGHEST_FREQUENCY = 0.49;

const COEFFICIENTS = 6;

/**
 * Second-order sections in series, for any number of channels. Each is a trapezoidal state-variable filter, which has a
 * biquad's response but stays quiet while it is retuned and exact at very low frequencies.
 */
export class Cascade {
  readonly sectionCount: number;
  /**
   * What `commit` reads: H(s) = (n2 s^2 + n1 s + n0) / (s^2 + d1 s + d0), where s = (z - 1) / (z + 1), so that a
   * frequency f lies at s = j tan(pi f / rate).
   */
  n2 = 0;
  n1 = 0;
  n0 = 0;
  d1 = 0;
  d0 = 0;
  private readonly coefficients: Float64Array;
  private readonly state: Float64Array;

  constructor(sectionCount: number, channels: number) {
    this.sectionCount = sectionCount;
    this.coefficients = new Float64Array(COEFFICIENTS * sectionCount);
    this.state = new Float64Array(2 * sectionCount * channels);
  }

  commit(section: number): void {
    const g = Math.sqrt(this.d0);
    const a1 = 1 / (1 + this.d1 + this.d0);
    const a2 = g * a1;
    const a3 = g * a2;
    const band = (this.n1 - this.d1 * this.n2) / g;
    const low = this.n0 / this.d0 - this.n2;
    const c = this.coefficients;
    const at = COEFFICIENTS * section;
    c[at] = 2 * a1 - 1;
    c[at + 1] = 2 * a2;
    c[at + 2] = 2 * a3;
    c[at + 3] = band * a1 + low * a2;
    c[at + 4] = low * (1 - a3) - band * a2;
    c[at + 5] = this.n2 + band * a2 + low * a3;
  }

  reset(): void {
    this.state.fill(0);
  }

  /** Filters all of `input` into `output`, which may be the same array. */
  process(input: Float64Array, output: Float64Array, channel: number): void {
    const { coefficients: c, state, sectionCount } = this;
    for (let section = 0; section < sectionCount; section++) {
      const source = section === 0 ? input : output;
      const at = COEFFICIENTS * section;
      const keep = c[at];
      const feed1 = c[at + 1];
      const feed2 = c[at + 2];
      const out1 = c[at + 3];
      const out2 = c[at + 4];
      const direct = c[at + 5];
      const slot = 2 * (channel * sectionCount + section);
      let s1 = state[slot];
      let s2 = state[slot + 1];
      for (let n = 0; n < source.length; n++) {
        const x = source[n];
        const difference = x - s2;
        output[n] = out1 * s1 + out2 * s2 + direct * x;
        s2 = s2 + feed1 * s1 + feed2 * difference;
        s1 = keep * s1 + feed1 * difference;
      }
      state[slot] = Math.abs(s1) < NEGLIGIBLE ? 0 : s1;
      state[slot + 1] = Math.abs(s2) < NEGLIGIBLE ? 0 : s2;
    }
  }
}
