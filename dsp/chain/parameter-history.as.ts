import { Block, createBlock } from '../kernels/arrays.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { Smoother } from './smoother.as.ts';

/**
 * The smoothed values at the end of each recent quantum. A stage reads them as late as the signal reaches it, so that
 * automation acts on the signal that it was drawn against.
 */
export class ParameterHistory {
  private readonly smoother: Smoother;
  private readonly snapshots: Block;
  /** For each quantum, its snapshot. Quanta in which nothing moved share one. */
  private readonly snapshotOf: StaticArray<i32>;
  private newest: i32 = 0;
  private sampledAt: f64 = 0;
  private steadyQuanta: i32 = 0;

  constructor(smoother: Smoother, quanta: i32) {
    this.smoother = smoother;
    this.snapshots = createBlock(quanta + 2, SLOT.count);
    this.snapshotOf = new StaticArray<i32>(quanta + 2);
  }

  /** True while all its quanta have the same values, and so had those of the quantum before. */
  get steady(): boolean {
    return this.steadyQuanta > this.snapshotOf.length;
  }

  reset(): void {
    this.snapshotOf.fill(0);
    this.sample(0, 0);
  }

  /** Records a quantum that ends `aheadFrames` from the smoother's present. */
  advance(aheadFrames: i32): void {
    const length = this.snapshotOf.length;
    let snapshot = this.snapshotOf[this.newest];
    if (this.smoother.settledAt >= this.sampledAt) {
      snapshot = (snapshot + 1) % length;
      this.sample(snapshot, aheadFrames);
    }
    this.steadyQuanta = min(this.steadyQuanta + 1, length + 1);
    if (++this.newest === length) this.newest = 0;
    this.snapshotOf[this.newest] = snapshot;
  }

  /** The values so many quanta ago. It is the same array as one quantum earlier only if nothing has moved. */
  ago(quanta: i32): Float64Array {
    const at = this.newest - quanta;
    return this.snapshots[this.snapshotOf[at < 0 ? at + this.snapshotOf.length : at]];
  }

  private sample(snapshot: i32, aheadFrames: i32): void {
    const values = this.snapshots[snapshot];
    for (let slot = 0; slot < SLOT.count; slot++) values[slot] = this.smoother.valueAt(slot, aheadFrames);
    this.sampledAt = this.smoother.now + aheadFrames;
    this.steadyQuanta = 0;
  }
}
