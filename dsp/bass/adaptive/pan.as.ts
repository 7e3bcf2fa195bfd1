import { NEGLIGIBLE } from '../../blocks/maths.ts';
import { Ramp } from '../../blocks/ramp.as.ts';
import { Setup } from '../../chain/processor.as.ts';
import { Block } from '../../kernels/arrays.as.ts';
import { BassSum } from '../sum.as.ts';

const MEMORY_SECONDS = 0.25;
const TOP_HZ = 80;

/** Puts the harmonics of the summed bass where that bass is, between left and right. */
export class BassPan {
  private readonly sum: BassSum;
  private readonly smoothing: f64;
  private readonly forgetting: f64;
  /** Left and right. */
  private readonly gains: Ramp[] = [new Ramp(), new Ramp()];
  private readonly lows: Float64Array = new Float64Array(2);
  private readonly powers: Float64Array = new Float64Array(2);
  private product: f64 = 0;

  constructor(setup: Setup, sum: BassSum) {
    this.sum = sum;
    this.smoothing = 1 - Math.exp(-2 * Math.PI * TOP_HZ * setup.quantumSeconds);
    this.forgetting = setup.quantumSeconds / MEMORY_SECONDS;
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

  add(harmonics: Float64Array, block: Block): void {
    const lows = this.lows;
    const powers = this.powers;
    const forgetting = this.forgetting;
    lows[0] += this.smoothing * (this.sum.lowLeft + NEGLIGIBLE - lows[0]);
    lows[1] += this.smoothing * (this.sum.lowRight + NEGLIGIBLE - lows[1]);
    powers[0] += forgetting * (lows[0] * lows[0] - powers[0]);
    powers[1] += forgetting * (lows[1] * lows[1] - powers[1]);
    this.product += forgetting * (lows[0] * lows[1] - this.product);
    // The sum inverts a channel whose bass is out of phase.
    const ofSum = (powers[0] + powers[1] + 2 * abs(this.product)) / 4;
    for (let channel = 0; channel < 2; channel++) {
      const gain = this.gains[channel];
      gain.target += 10 * forgetting * (Math.sqrt(powers[channel] / ofSum) + NEGLIGIBLE - gain.target);
      gain.advance();
      gain.add(harmonics, block[channel]);
    }
  }
}
