import type { Block } from '../blocks/block.ts';
import { RealFft } from '../blocks/fft.ts';
import type { Address } from '../kernels/address.ts';
import type { Arena, Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';

/** Cuts a signal into windowed frames, a hop apart, and gives their spectra. */
export class Spectra {
  readonly ffts: readonly RealFft[];
  readonly window: Floats;
  /** For each bin, the power of what `transform` has seen since the caller last cleared this. */
  readonly power: Floats;
  private readonly recent: readonly Floats[];
  private readonly hopFrames: number;
  private readonly kernels: Kernels;
  private gatheredFrames = 0;

  constructor(arena: Arena, channels: number, window: ArrayLike<number>, hopFrames: number) {
    this.ffts = Array.from({ length: channels }, () => new RealFft(arena, window.length));
    this.recent = this.ffts.map(() => arena.floats(window.length));
    this.window = arena.floats(window.length);
    this.window.set(window);
    this.power = arena.floats(window.length / 2);
    this.hopFrames = hopFrames;
    this.kernels = arena.kernels;
  }

  reset(): void {
    for (let channel = 0; channel < this.recent.length; channel++) {
      this.recent[channel].fill(0);
      this.ffts[channel].time.fill(0);
    }
    this.power.fill(0);
    this.gatheredFrames = 0;
  }

  /** Takes a block, whose length divides the hop. Gives the number of blocks since a frame was completed: 0 for this one. */
  push(block: Block): number {
    const { recent, window, hopFrames, kernels } = this;
    const keptFrames = window.length - hopFrames;
    for (let channel = 0; channel < recent.length; channel++) {
      const to = (recent[channel].byteOffset + 4 * (keptFrames + this.gatheredFrames)) as Address;
      kernels.toFloats(block[channel].byteOffset, to, block[0].length);
    }
    this.gatheredFrames += block[0].length;
    if (this.gatheredFrames < hopFrames) return (this.gatheredFrames / block[0].length) | 0;
    for (let channel = 0; channel < recent.length; channel++) {
      const samples = recent[channel].byteOffset;
      kernels.weighValues(samples, window.byteOffset, this.ffts[channel].time.byteOffset, window.length);
      kernels.slide(samples, hopFrames, keptFrames);
    }
    this.gatheredFrames = 0;
    return 0;
  }

  /** Puts the newest frame's spectrum into `ffts[channel]`, and adds it to `power`. */
  transform(channel: number): void {
    const { power, kernels } = this;
    const fft = this.ffts[channel];
    fft.forward();
    kernels.addWeighedValues(fft.re.byteOffset, fft.re.byteOffset, power.byteOffset, power.length);
    kernels.addWeighedValues(fft.im.byteOffset, fft.im.byteOffset, power.byteOffset, power.length);
  }

  /** Transforms every channel, so that `power` holds the newest frame alone. */
  transformAll(): void {
    this.kernels.clearBytes(this.power.byteOffset, 4 * this.power.length);
    for (let channel = 0; channel < this.ffts.length; channel++) this.transform(channel);
  }
}
