import { Block, createBlock } from '../../kernels/arrays.as.ts';
import { clearBlock } from '../../kernels/doubles.as.ts';
import { Analysis } from '../clean/analysis.as.ts';
import { MIN_POWER } from '../generator.as.ts';
import { Powers } from './powers.as.ts';

const BAND_START_HZ = 140;
const BAND_END_HZ = 1500;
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
  value: f64 = 0;
  private readonly powers: Powers;
  private readonly firstBin: i32;
  private readonly roots: Float64Array;
  /** The last two steps' peaks. */
  private readonly earlier: Block;
  private hop: i32 = 0;

  constructor(analysis: Analysis, powers: Powers) {
    this.powers = powers;
    this.firstBin = i32(Math.round(BAND_START_HZ / analysis.spectrum.binHz));
    this.roots = new Float64Array(i32(Math.round(BAND_END_HZ / analysis.spectrum.binHz)) - this.firstBin);
    this.earlier = createBlock(2, this.roots.length);
  }

  reset(): void {
    clearBlock(this.earlier);
    this.value = 0;
    this.hop = 0;
  }

  update(): void {
    this.hop = (this.hop + 1) % (2 * STEP_HOPS);
    if (this.hop % STEP_HOPS > 0) return;
    const roots = this.roots;
    const earlier = this.earlier[this.hop > 0 ? 1 : 0];
    // Compressed, so that no one loud note decides.
    for (let at = 0; at < roots.length; at++) roots[at] = Math.sqrt(Math.sqrt(this.powers.bins[this.firstBin + at]));
    let product = 0.0;
    let squares = 0.0;
    for (let at = REACH_BINS; at < roots.length - REACH_BINS; at++) {
      const peak = 2 * roots[at] - roots[at - REACH_BINS] - roots[at + REACH_BINS];
      product += peak * earlier[at];
      squares += peak * peak + earlier[at] * earlier[at];
      earlier[at] = peak;
    }
    this.value = (2 * product) / (squares + MIN_POWER);
  }
}
