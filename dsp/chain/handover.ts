import type { Block } from '../blocks/block.ts';
import type { Arena } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';

const SETTLE_MS = 20;
const FADE_MS = 40;

/** A change from one signal path to another: the new one runs unheard until it has filled and settled, then fades in. */
export class Handover {
  /** 0 when no handover is under way. */
  remainingFrames = 0;
  private readonly kernels: Kernels;
  private readonly settleFrames: number;
  private readonly fadeFrames: number;

  constructor(arena: Arena, rateHz: number) {
    this.kernels = arena.kernels;
    this.settleFrames = Math.round((rateHz * SETTLE_MS) / 1000);
    this.fadeFrames = Math.round((rateHz * FADE_MS) / 1000);
  }

  /** True once the new path can be heard. Until then it may be dropped for another. */
  get fading(): boolean {
    return this.remainingFrames < this.fadeFrames && this.remainingFrames > 0;
  }

  start(latencyFrames: number): void {
    this.remainingFrames = latencyFrames + this.settleFrames + this.fadeFrames;
  }

  /** Mixes the first `frames` of the new path into the old one's. */
  mix(old: Block, incoming: Block, frames: number): void {
    const { remainingFrames, fadeFrames } = this;
    for (let channel = 0; channel < old.length; channel++)
      this.kernels.crossFade(
        old[channel].byteOffset,
        incoming[channel].byteOffset,
        frames,
        remainingFrames,
        fadeFrames,
      );
    this.remainingFrames = Math.max(0, remainingFrames - frames);
  }
}
