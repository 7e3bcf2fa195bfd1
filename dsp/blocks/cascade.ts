import { NEGLIGIBLE } from './block.ts';

/** Designers clamp every frequency to this fraction of the sample rate. */
export const HIGHEST_FREQUENCY = 0.49;

const COEFFICIENTS = 6;

// A channel's phases.
const AT_REST = 0;
const RUNNING = 1;
const RETUNED = 2;

/**
 * Second-order sections in series, for any number of channels. Each is a trapezoidal state-variable filter, which has a
 * biquad's response but stays quiet while it is retuned and exact at very low frequencies.
 *
 * Filters hold one and do not extend it: V8 allocates the numbers that shared code reads from more than four classes.
 */
export class Cascade {
  readonly sectionCount: number;
  /**
   * What `commit` reads: H(s) = (n2 s^2 + n1 s + n0) / (s^2 + d1 s + d0), where s = (z - 1) / (z + 1), so that a
   * frequency f lies at s = j tan(pi f / rate).
   */
  n2 = NaN;
  n1 = NaN;
  n0 = NaN;
  d1 = NaN;
  d0 = NaN;
  /** Six for each section, in the order that `filter` reads them. */
  readonly coefficients: Float64Array;
  /** For each channel, the coefficients that its last block ended with. */
  private readonly inUse: Float64Array;
  private readonly phase: Uint8Array;
  private readonly state: Float64Array;

  constructor(sectionCount: number, channels: number) {
    this.sectionCount = sectionCount;
    this.coefficients = new Float64Array(COEFFICIENTS * sectionCount);
    this.inUse = new Float64Array(this.coefficients.length * channels);
    this.phase = new Uint8Array(channels);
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
    for (let channel = 0; channel < this.phase.length; channel++) {
      if (this.phase[channel] === RUNNING) this.phase[channel] = RETUNED;
    }
  }

  /** Forgets all sound. The next block uses the newest design from its first frame. */
  reset(): void {
    this.state.fill(0);
    this.phase.fill(AT_REST);
  }

  /**
   * Filters all of `input` into `output`, which may be the same array. After a new design the coefficients move to it
   * in a straight line over the block, so that retuning at the control rate leaves no steps.
   */
  process(input: Float64Array, output: Float64Array, channel: number): void {
    const retuned = this.phase[channel] === RETUNED;
    for (let section = 0; section < this.sectionCount; section++) {
      const source = section === 0 ? input : output;
      if (retuned) this.glide(source, output, channel, section);
      else this.filter(source, output, channel, section);
    }
    if (this.phase[channel] !== RUNNING) this.inUse.set(this.coefficients, channel * this.coefficients.length);
    this.phase[channel] = RUNNING;
  }

  private filter(input: Float64Array, output: Float64Array, channel: number, section: number): void {
    const { coefficients: c, state } = this;
    const at = COEFFICIENTS * section;
    const keep = c[at];
    const feed1 = c[at + 1];
    const feed2 = c[at + 2];
    const out1 = c[at + 3];
    const out2 = c[at + 4];
    const direct = c[at + 5];
    const slot = 2 * (channel * this.sectionCount + section);
    let s1 = state[slot];
    let s2 = state[slot + 1];
    for (let n = 0; n < input.length; n++) {
      const x = input[n];
      const difference = x - s2;
      output[n] = out1 * s1 + out2 * s2 + direct * x;
      s2 = s2 + feed1 * s1 + feed2 * difference;
      s1 = keep * s1 + feed1 * difference;
    }
    state[slot] = Math.abs(s1) < NEGLIGIBLE ? 0 : s1;
    state[slot + 1] = Math.abs(s2) < NEGLIGIBLE ? 0 : s2;
  }

  /** `filter`, with each coefficient moving from the one in use to the new one. */
  private glide(input: Float64Array, output: Float64Array, channel: number, section: number): void {
    const { coefficients: c, inUse, state } = this;
    const at = COEFFICIENTS * section;
    const old = channel * c.length + at;
    const slot = 2 * (channel * this.sectionCount + section);
    let s1 = state[slot];
    let s2 = state[slot + 1];
    for (let n = 0; n < input.length; n++) {
      const done = (n + 1) / input.length;
      const left = 1 - done;
      const x = input[n];
      const difference = x - s2;
      const feed1 = left * inUse[old + 1] + done * c[at + 1];
      output[n] =
        left * (inUse[old + 3] * s1 + inUse[old + 4] * s2 + inUse[old + 5] * x) +
        done * (c[at + 3] * s1 + c[at + 4] * s2 + c[at + 5] * x);
      s2 = s2 + feed1 * s1 + (left * inUse[old + 2] + done * c[at + 2]) * difference;
      s1 = (left * inUse[old] + done * c[at]) * s1 + feed1 * difference;
    }
    state[slot] = Math.abs(s1) < NEGLIGIBLE ? 0 : s1;
    state[slot + 1] = Math.abs(s2) < NEGLIGIBLE ? 0 : s2;
  }
}

/** A cascade with a way to design it. Set the filter's fields, then call `design`, which allocates nothing. */
export abstract class DesignedFilter {
  readonly cascade: Cascade;

  constructor(sectionCount: number, channels: number) {
    this.cascade = new Cascade(sectionCount, channels);
  }

  abstract design(): void;

  reset(): void {
    this.cascade.reset();
  }

  process(input: Float64Array, output: Float64Array, channel: number): void {
    this.cascade.process(input, output, channel);
  }
}
