// AssemblyScript.
import { delayByRing } from '../../kernels/block.as';

/** Delays one or two channels by whole frames, so that a gain can move before the signal that called for it. */
export class LookAhead {
  private readonly left: StaticArray<f64>;
  private readonly right: StaticArray<f64>;
  private place: i32 = 0;

  constructor(frames: i32) {
    this.left = new StaticArray<f64>(frames);
    this.right = new StaticArray<f64>(frames);
  }

  reset(): void {
    this.left.fill(0);
    this.right.fill(0);
    this.place = 0;
  }

  process(left: usize, right: usize, count: i32): void {
    const frames = this.left.length;
    if (frames === 0) return;
    if (right !== left) delayByRing(right, count, changetype<usize>(this.right), frames, this.place);
    this.place = delayByRing(left, count, changetype<usize>(this.left), frames, this.place);
  }
}
