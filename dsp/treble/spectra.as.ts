import { RealFft } from '../blocks/fft.as.ts';
import { Block, Floats, floats } from '../kernels/arrays.as.ts';
import { addPowers, clearFloats, demote, slide, weigh } from '../kernels/floats.as.ts';

/** Cuts a signal into windowed frames, a hop apart, and gives their spectra. */
export class Spectra {
  readonly ffts: RealFft[] = [];
  readonly window: Floats;
  /** For each bin, the power of what `transform` has seen since the caller last cleared this. */
  readonly power: Floats;
  private readonly recent: Floats[] = [];
  private readonly hopFrames: i32;
  private gatheredBlocks: i32 = 0;

  constructor(channels: i32, window: Floats, hopFrames: i32) {
    for (let channel = 0; channel < channels; channel++) {
      this.ffts.push(new RealFft(window.length));
      this.recent.push(floats(window.length));
    }
    this.window = window;
    this.power = floats(window.length >> 1);
    this.hopFrames = hopFrames;
  }

  reset(): void {
    for (let channel = 0; channel < this.recent.length; channel++) {
      this.recent[channel].clear();
      this.ffts[channel].time.clear();
    }
    this.power.clear();
    this.gatheredBlocks = 0;
  }

  /** Takes a block, whose length divides the hop. Gives the number of blocks since a frame was completed: 0 for this one. */
  push(block: Block): i32 {
    const frames = block[0].length;
    const keptFrames = this.window.length - this.hopFrames;
    const at = keptFrames + frames * this.gatheredBlocks;
    for (let channel = 0; channel < block.length; channel++)
      demote(block[channel].dataStart, this.recent[channel].addressOf(at), frames);
    if (at + frames < this.window.length) return ++this.gatheredBlocks;
    for (let channel = 0; channel < block.length; channel++) {
      weigh(this.recent[channel], this.window, this.ffts[channel].time);
      slide(this.recent[channel], this.hopFrames, keptFrames);
    }
    this.gatheredBlocks = 0;
    return 0;
  }

  /** Puts the newest frame's spectrum into `ffts[channel]`, and adds it to `power`. */
  transform(channel: i32): void {
    const fft = this.ffts[channel];
    fft.forward();
    addPowers(fft.re, fft.im, this.power);
  }

  /** Transforms every channel, so that `power` holds the newest frame alone. */
  transformAll(): void {
    clearFloats(this.power);
    for (let channel = 0; channel < this.ffts.length; channel++) this.transform(channel);
  }
}
