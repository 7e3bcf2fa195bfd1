import { NEGLIGIBLE, type Channels } from '../blocks/block.ts';
import type { Format } from '../chain/module.ts';

/** How alike the two channels are. Only the constructor allocates. */
export class CorrelationMeter {
  /** From -1 (opposite) to 1 (the same). Mono and silence read 1, and sound in one channel alone reads 0. */
  correlation = 1;
  private readonly memoryFrames: number;
  private left = 0;
  private right = 0;
  private product = 0;

  /** `memorySeconds` is the time constant with which it forgets. Without one it measures all since the reset. */
  constructor({ rateHz }: Format, memorySeconds = Infinity) {
    this.memoryFrames = memorySeconds * rateHz;
  }

  reset(): void {
    this.left = this.right = this.product = 0;
    this.correlation = 1;
  }

  /** Takes `frames` frames from frame `offset` on. A frame with NaN or infinity is left out. */
  process(sound: Channels, frames: number = sound[0].length, offset = 0): void {
    const first = sound[0];
    const second = sound[sound.length - 1];
    const keep = 1 - 1 / this.memoryFrames;
    let { left, right, product } = this;
    for (let n = offset; n < offset + frames; n++) {
      if (!(Math.abs(first[n]) + Math.abs(second[n]) < 1e30)) continue;
      left = keep * left + first[n] * first[n];
      right = keep * right + second[n] * second[n];
      product = keep * product + first[n] * second[n];
    }
    this.left = left < NEGLIGIBLE ? 0 : left;
    this.right = right < NEGLIGIBLE ? 0 : right;
    this.product = Math.abs(product) < NEGLIGIBLE ? 0 : product;
    const scale = Math.sqrt(this.left * this.right);
    const withoutPair = this.left === this.right ? 1 : 0;
    this.correlation = scale > 0 ? Math.max(-1, Math.min(1, product / scale)) : withoutPair;
  }
}
