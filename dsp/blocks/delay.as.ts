import { Block, createBlock } from '../kernels/arrays.as.ts';
import { clearBytes, swap } from '../kernels/doubles.as.ts';

/** Delays blocks by whole frames. */
export class DelayLine {
  /** May be lowered, together with a `reset`. */
  delayFrames: i32;
  private readonly rings: Block;
  /** Of the oldest frame. */
  private place: i32 = 0;

  constructor(channels: i32, delayFrames: i32) {
    this.delayFrames = delayFrames;
    this.rings = createBlock(channels, delayFrames);
  }

  reset(): void {
    for (let channel = 0; channel < this.rings.length; channel++)
      clearBytes(this.rings[channel].dataStart, this.delayFrames << 3);
    this.place = 0;
  }

  /** Delays a block in place. */
  process(block: Block): void {
    const delayFrames = this.delayFrames;
    if (delayFrames === 0) return;
    for (let done = 0, frames = block[0].length; done < frames;) {
      const place = this.place;
      const run = min(frames - done, delayFrames - place);
      for (let channel = 0; channel < block.length; channel++)
        swap(block[channel].dataStart + (done << 3), this.rings[channel].dataStart + (place << 3), run);
      done += run;
      this.place = place + run < delayFrames ? place + run : 0;
    }
  }
}
