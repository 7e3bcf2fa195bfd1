import type { Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import type { Arena } from '../kernels/arena.ts';
import { slotOf, type ParameterId } from '../parameters/table.ts';
import type { Smoother } from './smoother.ts';

/** One parameter's value for every frame, delayed like the audio that it acts on. */
export class DelayedParameter {
  /** False if the quantum that `advance` last gave holds one value throughout. */
  moving = false;
  private readonly arena: Arena;
  private readonly smoother: Smoother;
  private readonly slot: number;
  private readonly line: DelayLine;
  private readonly recorded: Block;
  private readonly delayed: Block;
  /** This long after smoothing ends, every array here holds the one value throughout, and no more work is needed. */
  private readonly flushFrames: number;
  private busyFrames = 0;

  constructor(arena: Arena, smoother: Smoother, id: ParameterId, quantumFrames: number, delayFrames: number) {
    this.arena = arena;
    this.smoother = smoother;
    this.slot = slotOf(id);
    this.flushFrames = delayFrames + 3 * quantumFrames;
    this.line = new DelayLine(arena, 1, delayFrames);
    this.recorded = arena.block(1, quantumFrames);
    this.delayed = arena.block(1, quantumFrames);
  }

  /** Fills the past with the present value. */
  reset(): void {
    const values = this.recorded[0];
    this.smoother.sample(this.slot, 0, values, 0);
    for (let n = 1; n < values.length; n++) values[n] = values[0];
    this.busyFrames = this.flushFrames;
    while (this.busyFrames > 0) this.advance();
  }

  /** Records `frames` frames from `aheadFrames` after the smoother's present, at frame `at` of the quantum. */
  record(aheadFrames: number, frames: number, at: number): void {
    const { smoother, slot } = this;
    if (smoother.isMoving(slot)) this.busyFrames = this.flushFrames;
    if (this.busyFrames <= 0) return;
    for (let n = 0; n < frames; n++) smoother.sample(slot, aheadFrames + n, this.recorded[0], at + n);
  }

  /** Ends the recorded quantum, and gives the delayed one. */
  advance(): Float64Array {
    const values = this.delayed[0];
    if (this.busyFrames <= 0) return values;
    this.busyFrames -= values.length;
    this.arena.copyBlock(this.recorded, this.delayed);
    this.line.process(this.delayed);
    this.moving = values[0] !== values[values.length - 1];
    return values;
  }
}
