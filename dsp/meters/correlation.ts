// Portable: see docs/dsp.md.
import { clamp, NEGLIGIBLE } from '../blocks/maths.ts';

/** How alike two channels are. Only the constructor allocates. */
export class CorrelationMeter {
  private readonly memoryFrames: number;
  private left: number = 0;
  private right: number = 0;
  private product: number = 0;

  /** `memoryFrames` is the time constant with which it forgets. Without one it measures all since the reset. */
  constructor(memoryFrames: number = Infinity) {
    this.memoryFrames = memoryFrames;
  }

  /** From -1 (opposite) to 1 (the same). Silence reads 1, and audio in one channel alone reads 0. */
  get correlation(): number {
    const scale = Math.sqrt(this.left * this.right);
    if (scale > 0) return clamp(this.product / scale, -1, 1);
    return this.left === this.right ? 1 : 0;
  }

  reset(): void {
    this.left = this.right = this.product = 0;
  }

  /** Takes a block that is far shorter than its memory. A frame with NaN or infinity counts as silence. */
  add<Samples extends ArrayLike<number>>(leftSamples: Samples, rightSamples: Samples): void {
    const keep = 1 - leftSamples.length / this.memoryFrames;
    let left = keep * this.left;
    let right = keep * this.right;
    let product = keep * this.product;
    for (let n = 0; n < leftSamples.length; n++) {
      const a = leftSamples[n];
      const b = rightSamples[n];
      if (!(a * a + b * b < 1e60)) continue;
      left += a * a;
      right += b * b;
      product += a * b;
    }
    this.left = left < NEGLIGIBLE ? 0 : left;
    this.right = right < NEGLIGIBLE ? 0 : right;
    this.product = Math.abs(product) < NEGLIGIBLE ? 0 : product;
  }
}
