import { createBlock, type Block } from './block.ts';

/** The recent past of some channels, written a block at a time and read back at any whole delay. */
export class DelayLine {
  private readonly rings: Block;
  private readonly frames: number;
  private readonly length: number;
  /** Where the newest block starts. */
  private position = 0;

  constructor(channels: number, frames: number, maxDelayFrames: number) {
    this.frames = frames;
    this.length = frames * (Math.ceil(maxDelayFrames / frames) + 1);
    this.rings = createBlock(channels, this.length);
  }

  reset(): void {
    for (let channel = 0; channel < this.rings.length; channel++) this.rings[channel].fill(0);
    this.position = 0;
  }

  write(block: Block): void {
    this.position = (this.position + this.frames) % this.length;
    for (let channel = 0; channel < block.length; channel++) this.rings[channel].set(block[channel], this.position);
  }

  /** Reads the newest block as it would be after a delay. */
  read(block: Block, delayFrames: number): void {
    const { frames, length } = this;
    const start = (this.position + length - delayFrames) % length;
    const beforeWrap = Math.min(frames, length - start);
    for (let channel = 0; channel < block.length; channel++) {
      const ring = this.rings[channel];
      const samples = block[channel];
      for (let n = 0; n < beforeWrap; n++) samples[n] = ring[start + n];
      for (let n = beforeWrap; n < frames; n++) samples[n] = ring[n - beforeWrap];
    }
  }
}
