import { NEGLIGIBLE, type Block } from '../../blocks/block.ts';
import { Ramp } from '../../blocks/ramp.ts';
import type { Setup } from '../../chain/module.ts';
import type { Doubles } from '../../kernels/arena.ts';
import type { BassSum } from '../sum.ts';

const MEMORY_MS = 250;
const TOP_HZ = 80;

/** Puts the harmonics of the summed bass where that bass is, between left and right. */
export class BassPan {
  private readonly sum: BassSum;
  private readonly smoothing: number;
  private readonly forgetting: number;
  private readonly gains: readonly Ramp[];
  /** Left and right. */
  private readonly lows = new Float64Array(2);
  private readonly powers = new Float64Array(2);
  private product = NaN;

  constructor({ arena, quantumFrames, rateHz }: Setup, sum: BassSum) {
    this.sum = sum;
    this.smoothing = 1 - Math.exp((-2 * Math.PI * TOP_HZ * quantumFrames) / rateHz);
    this.forgetting = (1000 * quantumFrames) / (MEMORY_MS * rateHz);
    this.gains = [new Ramp(arena), new Ramp(arena)];
  }

  reset(): void {
    this.lows.fill(0);
    this.powers.fill(0);
    this.product = 0;
    for (let channel = 0; channel < 2; channel++) {
      this.gains[channel].target = 1;
      this.gains[channel].reset();
    }
  }

  add(harmonics: Doubles, block: Block): void {
    const { lows, powers, gains, smoothing, forgetting } = this;
    lows[0] += smoothing * (this.sum.lowLeft + NEGLIGIBLE - lows[0]);
    lows[1] += smoothing * (this.sum.lowRight + NEGLIGIBLE - lows[1]);
    powers[0] += forgetting * (lows[0] * lows[0] - powers[0]);
    powers[1] += forgetting * (lows[1] * lows[1] - powers[1]);
    this.product += forgetting * (lows[0] * lows[1] - this.product);
    // The sum inverts a channel whose bass is out of phase.
    const ofSum = (powers[0] + powers[1] + 2 * Math.abs(this.product)) / 4;
    for (let channel = 0; channel < 2; channel++) {
      const gain = gains[channel];
      gain.target += 10 * forgetting * (Math.sqrt(powers[channel] / ofSum) + NEGLIGIBLE - gain.target);
      gain.advance();
      gain.add(harmonics, block[channel]);
    }
  }
}
