import { Block, createBlock, doubles } from '../kernels/arrays.as.ts';
import { filterCascade } from '../kernels/cascade.as.ts';
import { clearBlock, copy } from '../kernels/doubles.as.ts';

const COEFFICIENTS = 6;

/** What a channel's next block starts from. */
enum Phase {
  AtRest,
  Running,
  Retuned,
}

/**
 * Second-order sections in series, for any number of channels. Each is a trapezoidal state-variable filter, which has a
 * biquad's response but stays quiet while it is retuned and exact at very low frequencies.
 */
export class Cascade {
  readonly sectionCount: i32;
  /** Six for each section, in the order that `filterCascade` reads them. */
  readonly coefficients: Float64Array;
  /** For each channel, the coefficients that its last block ended with. */
  private readonly inUse: Block;
  private readonly phases: StaticArray<Phase>;
  private readonly state: Block;

  constructor(sectionCount: i32, channels: i32) {
    this.sectionCount = sectionCount;
    this.coefficients = doubles(COEFFICIENTS * sectionCount);
    this.inUse = createBlock(channels, COEFFICIENTS * sectionCount);
    this.phases = new StaticArray<Phase>(channels);
    this.state = createBlock(channels, 2 * sectionCount);
  }

  /**
   * H(s) = (n2 s^2 + n1 s + n0) / (s^2 + d1 s + d0), where s = (z - 1) / (z + 1), so that a frequency lies at j times its
   * `prewarp`.
   */
  setSection(section: i32, n2: f64, n1: f64, n0: f64, d1: f64, d0: f64): void {
    const g = Math.sqrt(d0);
    const a1 = 1 / (1 + d1 + d0);
    const a2 = g * a1;
    const a3 = g * a2;
    const band = (n1 - d1 * n2) / g;
    const low = n0 / d0 - n2;
    const c = this.coefficients;
    const at = COEFFICIENTS * section;
    c[at] = 2 * a1 - 1;
    c[at + 1] = 2 * a2;
    c[at + 2] = 2 * a3;
    c[at + 3] = band * a1 + low * a2;
    c[at + 4] = low * (1 - a3) - band * a2;
    c[at + 5] = n2 + band * a2 + low * a3;
    for (let channel = 0; channel < this.phases.length; channel++) {
      if (this.phases[channel] === Phase.Running) this.phases[channel] = Phase.Retuned;
    }
  }

  /** Clears its state. The next block uses the newest design from its first frame. */
  reset(): void {
    this.phases.fill(Phase.AtRest);
    clearBlock(this.state);
  }

  /**
   * Filters all of `input` into `output`, which may be the same array. After a new design the coefficients move to it
   * in a straight line over the block, so that retuning at the control rate leaves no steps.
   */
  process(input: Float64Array, output: Float64Array, channel: i32 = 0): void {
    const from = input.dataStart;
    const to = output.dataStart;
    this.filter(from, from, to, to, channel, channel, input.length);
  }

  /** The same for one or two channels, in the time of one. A cascade takes blocks or single channels, never both. */
  processBlock(input: Block, output: Block): void {
    const last = input.length - 1;
    const left = input[0];
    this.filter(
      left.dataStart,
      input[last].dataStart,
      output[0].dataStart,
      output[last].dataStart,
      0,
      last,
      left.length,
    );
  }

  /** For channels `a` and `b`, by their addresses. */
  filter(inA: usize, inB: usize, outA: usize, outB: usize, a: i32, b: i32, frames: i32): void {
    const phase = this.phases[a];
    if (phase === Phase.AtRest) copy(this.coefficients, this.inUse[a]);
    this.phases[a] = Phase.Running;
    const target = phase === Phase.Retuned ? this.coefficients.dataStart : 0;
    const stateA = this.state[a].dataStart;
    const stateB = this.state[b].dataStart;
    filterCascade(inA, inB, outA, outB, stateA, stateB, this.inUse[a].dataStart, target, this.sectionCount, frames);
  }
}
