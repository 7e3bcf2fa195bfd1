import { NO_ADDRESS } from '../kernels/address.ts';
import type { Arena, Doubles } from '../kernels/arena.ts';
import type { Block } from './block.ts';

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
  /** Six for each section, in the order that `filterCascade` reads them. */
  readonly coefficients: Doubles;
  private readonly arena: Arena;
  /** For each channel, the coefficients that its last block ended with. */
  private readonly inUse: Block;
  private readonly phase: Uint8Array;
  private readonly state: Block;

  constructor(arena: Arena, sectionCount: number, channels: number) {
    this.sectionCount = sectionCount;
    this.arena = arena;
    this.coefficients = arena.doubles(COEFFICIENTS * sectionCount);
    this.inUse = arena.block(channels, this.coefficients.length);
    this.phase = new Uint8Array(channels);
    this.state = arena.block(channels, 2 * sectionCount);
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

  /** Clears its state. The next block uses the newest design from its first frame. */
  reset(): void {
    this.phase.fill(AT_REST);
    for (let channel = 0; channel < this.phase.length; channel++)
      this.arena.kernels.clearBytes(this.state[channel].byteOffset, 16 * this.sectionCount);
  }

  /**
   * Filters all of `input` into `output`, which may be the same array. After a new design the coefficients move to it
   * in a straight line over the block, so that retuning at the control rate leaves no steps.
   */
  process(input: Doubles, output: Doubles, channel: number): void {
    this.filter(input, input, output, output, channel, channel);
  }

  /** The same for one or two channels, in the time of one. A cascade takes blocks or single channels, never both. */
  processBlock(input: Block, output: Block): void {
    const last = input.length - 1;
    this.filter(input[0], input[last], output[0], output[last], 0, last);
  }

  private filter(inA: Doubles, inB: Doubles, outA: Doubles, outB: Doubles, a: number, b: number): void {
    const { arena, coefficients, state } = this;
    const { byteOffset } = coefficients;
    const phase = this.phase[a];
    if (phase === AT_REST) arena.copy(coefficients, this.inUse[a]);
    this.phase[a] = RUNNING;
    arena.kernels.filterCascade(
      inA.byteOffset,
      inB.byteOffset,
      outA.byteOffset,
      outB.byteOffset,
      state[a].byteOffset,
      state[b].byteOffset,
      this.inUse[a].byteOffset,
      phase === RETUNED ? byteOffset : NO_ADDRESS,
      this.sectionCount,
      inA.length,
    );
  }
}

/** A cascade with a way to design it. Set the filter's fields, then call `design`, which allocates nothing. */
export abstract class DesignedFilter {
  readonly cascade: Cascade;

  constructor(arena: Arena, sectionCount: number, channels: number) {
    this.cascade = new Cascade(arena, sectionCount, channels);
  }

  abstract design(): void;

  reset(): void {
    this.cascade.reset();
  }

  process(input: Doubles, output: Doubles, channel: number): void {
    this.cascade.process(input, output, channel);
  }

  processBlock(input: Block, output: Block): void {
    this.cascade.processBlock(input, output);
  }
}
