import { DelayLine } from '../blocks/delay.as.ts';
import { Block, createBlock, doubles } from '../kernels/arrays.as.ts';
import { copy } from '../kernels/doubles.as.ts';
import { Smoother } from './smoother.as.ts';

/** One parameter's value for every frame, delayed like the audio that it acts on. */
export class DelayedParameter {
  /** False if the quantum that `advance` last gave holds one value throughout. */
  moving: boolean = false;
  private readonly smoother: Smoother;
  private readonly slot: i32;
  private readonly line: DelayLine;
  private readonly recorded: Float64Array;
  private readonly delayed: Block;
  /** This long after smoothing ends, every array here holds the one value throughout, and no more work is needed. */
  private readonly flushFrames: i32;
  private busyFrames: i32 = 0;

  constructor(smoother: Smoother, slot: i32, quantumFrames: i32, delayFrames: i32) {
    this.smoother = smoother;
    this.slot = slot;
    this.flushFrames = delayFrames + 3 * quantumFrames;
    this.line = new DelayLine(1, delayFrames);
    this.recorded = doubles(quantumFrames);
    this.delayed = createBlock(1, quantumFrames);
  }

  /** Fills the past with the present value. */
  reset(): void {
    this.recorded.fill(this.smoother.valueAt(this.slot, 0));
    this.busyFrames = this.flushFrames;
    while (this.busyFrames > 0) this.advance();
  }

  /** Records `frames` frames from `aheadFrames` after the smoother's present, at frame `at` of the quantum. */
  record(aheadFrames: i32, frames: i32, at: i32): void {
    if (this.smoother.isMoving(this.slot)) this.busyFrames = this.flushFrames;
    if (this.busyFrames <= 0) return;
    for (let n = 0; n < frames; n++) this.recorded[at + n] = this.smoother.valueAt(this.slot, aheadFrames + n);
  }

  /** Ends the recorded quantum, and gives the delayed one. */
  advance(): Float64Array {
    const values = this.delayed[0];
    if (this.busyFrames <= 0) return values;
    this.busyFrames -= values.length;
    copy(this.recorded, values);
    this.line.process(this.delayed);
    this.moving = values[0] !== values[values.length - 1];
    return values;
  }
}
