import { Equaliser } from '../blocks/equaliser.ts';
import type { Setup } from '../chain/module.ts';
import type { Doubles } from '../kernels/arena.ts';

/**
 * A low shelf whose depth can change with every frame. A Butterworth pair splits the signal into high + band + low, and
 * high + root band + root^2 low is then a shelf with a gain of root^2 and no bump or dip at any depth.
 */
export class ShelfParts {
  cornerHz = 0;
  readonly band: Doubles;
  readonly low: Doubles;
  private readonly lowpass: Equaliser;
  private readonly highpass: Equaliser;

  constructor({ arena, rateHz, channels, quantumFrames }: Setup) {
    [this.band, this.low] = arena.block(2, quantumFrames);
    this.lowpass = new Equaliser(arena, ['lowpass'], rateHz, channels);
    this.highpass = new Equaliser(arena, ['highpass'], rateHz, channels);
    this.lowpass.frequencyHz[0] = 0;
  }

  design(): void {
    if (this.lowpass.frequencyHz[0] === this.cornerHz) return;
    this.lowpass.frequencyHz[0] = this.highpass.frequencyHz[0] = this.cornerHz;
    this.lowpass.design();
    this.highpass.design();
  }

  reset(): void {
    this.lowpass.reset();
    this.highpass.reset();
  }

  split(samples: Doubles, channel: number): void {
    const { band, low } = this;
    this.lowpass.process(samples, low, channel);
    this.highpass.process(samples, band, channel);
    for (let n = 0; n < samples.length; n++) band[n] = samples[n] - band[n] - low[n];
  }

  /** In place. Where the root is 1 the sample stays exactly as it is. */
  shelve(samples: Doubles, roots: Float64Array, channel: number): void {
    const { band, low } = this;
    this.split(samples, channel);
    for (let n = 0; n < samples.length; n++) samples[n] -= (1 - roots[n]) * (band[n] + (1 + roots[n]) * low[n]);
  }
}
