import { SLOT_COUNT } from '../parameters/settings.ts';
import type { Smoother } from './smoother.ts';

/**
 * The smoothed values at the end of each recent quantum. A stage reads them as late as the signal reaches it, so that
 * automation acts on the signal that it was drawn against.
 */
export class ParameterHistory {
  /** True while all its quanta have the same values, and so had those of the quantum before. */
  steady = false;
  private readonly smoother: Smoother;
  private readonly snapshots: Float64Array[];
  /** For each quantum, its snapshot. Quanta in which nothing moved share one. */
  private readonly snapshotOf: Int32Array;
  private newest = 0;
  private sampledAt = 0;
  private steadyQuanta = 0;

  constructor(smoother: Smoother, quanta: number) {
    const length = quanta + 2;
    const storage = new Float64Array(length * SLOT_COUNT);
    this.smoother = smoother;
    this.snapshots = Array.from({ length }, (_, index) =>
      storage.subarray(index * SLOT_COUNT, (index + 1) * SLOT_COUNT),
    );
    this.snapshotOf = new Int32Array(length);
  }

  reset(): void {
    this.snapshotOf.fill(0);
    this.sample(0, 0);
  }

  /** Records a quantum that ends `aheadFrames` from the smoother's present. */
  advance(aheadFrames: number): void {
    const { snapshotOf } = this;
    let snapshot = snapshotOf[this.newest];
    if (this.smoother.settledAt >= this.sampledAt) {
      snapshot = (snapshot + 1) % snapshotOf.length;
      this.sample(snapshot, aheadFrames);
    }
    this.steadyQuanta = Math.min(this.steadyQuanta + 1, snapshotOf.length + 1);
    this.steady = this.steadyQuanta > snapshotOf.length;
    this.newest = (this.newest + 1) % snapshotOf.length;
    snapshotOf[this.newest] = snapshot;
  }

  /** The values so many quanta ago. It is the same array as one quantum earlier only if nothing has moved. */
  ago(quanta: number): Float64Array {
    const { snapshotOf } = this;
    const at = this.newest - quanta;
    return this.snapshots[snapshotOf[at < 0 ? at + snapshotOf.length : at]];
  }

  private sample(snapshot: number, aheadFrames: number): void {
    const values = this.snapshots[snapshot];
    for (let slot = 0; slot < SLOT_COUNT; slot++) this.smoother.sample(slot, aheadFrames, values, slot);
    this.sampledAt = this.smoother.now + aheadFrames;
    this.steadyQuanta = 0;
  }
}
