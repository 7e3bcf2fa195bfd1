import type { Analysis } from '../clean/analysis.ts';
import { MIN_POWER, type Powers } from './powers.ts';

const BAND_HZ = [140, 1500];
/** It compares every so many hops, with the spectrum two such steps earlier, which no longer overlaps. */
const STEP_HOPS = 8;
/** A peak stands out from the bins this far to either side. */
const REACH_BINS = 3;

/**
 * How far the peaks above the bass stay where they were 130 ms ago. Instruments hold their notes and read 0.1 to 0.7;
 * speech and noise read about 0.
 */
export class Tonality {
  /** A correlation, from -1 to 1. */
  value = NaN;
  private readonly powers: Powers;
  private readonly firstBin: number;
  private readonly roots: Float64Array;
  /** The last two steps' peaks. */
  private readonly earlier: readonly Float64Array[];
  private hop = 0;

  constructor({ spectrum }: Analysis, powers: Powers) {
    const [first, last] = BAND_HZ.map((hz) => Math.round(hz / spectrum.binHz));
    this.powers = powers;
    this.firstBin = first;
    this.roots = new Float64Array(last - first);
    this.earlier = [this.roots.slice(), this.roots.slice()];
  }

  reset(): void {
    this.earlier[0].fill(0);
    this.earlier[1].fill(0);
    this.value = this.hop = 0;
  }

  update(): void {
    this.hop = (this.hop + 1) % (2 * STEP_HOPS);
    if (this.hop % STEP_HOPS > 0) return;
    const { roots, firstBin } = this;
    const { bins } = this.powers;
    const earlier = this.earlier[(this.hop / STEP_HOPS) | 0];
    // Compressed, so that no one loud note decides.
    for (let at = 0; at < roots.length; at++) roots[at] = Math.sqrt(Math.sqrt(bins[firstBin + at]));
    let product = 0;
    let squares = 0;
    for (let at = REACH_BINS; at < roots.length - REACH_BINS; at++) {
      const peak = 2 * roots[at] - roots[at - REACH_BINS] - roots[at + REACH_BINS];
      product += peak * earlier[at];
      squares += peak * peak + earlier[at] * earlier[at];
      earlier[at] = peak;
    }
    this.value = (2 * product) / (squares + MIN_POWER);
  }
}
