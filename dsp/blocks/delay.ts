import type { Arena } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import type { Block } from './block.ts';

/** Delays blocks by whole frames. */
export class DelayLine {
  /** May be lowered, together with a `reset`. */
  delayFrames = 0;
  private readonly kernels: Kernels;
  private readonly rings: Block;
  private place = 0;

  constructor(arena: Arena, channels: number, delayFrames: number) {
    this.delayFrames = delayFrames;
    this.kernels = arena.kernels;
    this.rings = arena.block(channels, delayFrames);
  }

  reset(): void {
    for (let channel = 0; channel < this.rings.length; channel++)
      this.kernels.clearBytes(this.rings[channel].byteOffset, 8 * this.delayFrames);
    this.place = 0;
  }

  /** Delays a block in place. */
  process(block: Block): void {
    const { delayFrames, place } = this;
    if (delayFrames === 0) return;
    for (let channel = 0; channel < block.length; channel++) {
      const { byteOffset, length } = block[channel];
      this.place = this.kernels.delayByRing(byteOffset, length, this.rings[channel].byteOffset, delayFrames, place);
    }
  }
}
