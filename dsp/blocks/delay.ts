import { createBlock, type Block } from './block.ts';

/**
 * Delays blocks of a fixed length by whole frames. It writes ahead by the delay and reads at whole blocks, so that both are
 * one copy of memory.
 */
export class DelayLine {
  /** May be lowered, together with a `reset`. */
  delayFrames = 0;
  /** Each has room for a block past its end, where a write that wraps goes first. */
  private readonly rings: Block;
  /** The rings, cut into blocks. */
  private readonly slots: readonly Block[];
  private readonly frames: number;
  private slot = 0;

  constructor(channels: number, frames: number, delayFrames: number) {
    const count = Math.ceil(delayFrames / frames) + 1;
    this.delayFrames = delayFrames;
    this.frames = frames;
    this.rings = createBlock(channels, (count + 1) * frames);
    this.slots = Array.from({ length: count }, (_, n) =>
      this.rings.map((ring) => ring.subarray(n * frames, (n + 1) * frames)),
    );
  }

  reset(): void {
    for (let channel = 0; channel < this.rings.length; channel++) this.rings[channel].fill(0);
  }

  /** Delays a block in place. */
  process(block: Block): void {
    if (this.delayFrames === 0) return;
    const { frames, slots } = this;
    const length = slots.length * frames;
    this.slot = this.slot + 1 < slots.length ? this.slot + 1 : 0;
    const ahead = this.slot * frames + this.delayFrames;
    const start = ahead < length ? ahead : ahead - length;
    for (let channel = 0; channel < block.length; channel++) {
      const ring = this.rings[channel];
      ring.set(block[channel], start);
      if (start + frames > length) ring.copyWithin(0, length, start + frames);
      block[channel].set(slots[this.slot][channel]);
    }
  }
}
