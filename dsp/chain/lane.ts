import { createBlock, type Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { slotOf } from '../parameters/table.ts';
import type { Smoother } from './smoother.ts';

/** One parameter's value for every frame, delayed like the sound that it acts on. */
export class Lane {
  /** False if the quantum that `advance` last gave holds one value throughout. */
  moving = false;
  private readonly smoother: Smoother;
  private readonly slot: number;
  private readonly delayFrames: number;
  private readonly line: DelayLine;
  private readonly recorded: Block;
  private readonly delayed: Block;

  constructor(smoother: Smoother, id: string, quantumFrames: number, delayFrames: number) {
    this.smoother = smoother;
    this.slot = slotOf(id);
    this.delayFrames = delayFrames;
    this.line = new DelayLine(1, quantumFrames, delayFrames);
    this.recorded = createBlock(1, quantumFrames);
    this.delayed = createBlock(1, quantumFrames);
  }

  /** Fills the past with the present value. */
  reset(): void {
    const values = this.recorded[0];
    this.smoother.sample(this.slot, 0, values, 0);
    for (let n = 1; n < values.length; n++) values[n] = values[0];
    for (let frames = 0; frames < this.delayFrames; frames += values.length) this.line.write(this.recorded);
  }

  /** Records `frames` frames from `aheadFrames` after the smoother's present, at frame `at` of the quantum. */
  record(aheadFrames: number, frames: number, at: number): void {
    this.smoother.trace(this.slot, aheadFrames, frames, this.recorded[0], at);
  }

  /** Ends the recorded quantum, and gives the delayed one. */
  advance(): Float64Array {
    this.line.write(this.recorded);
    this.line.read(this.delayed, this.delayFrames);
    const values = this.delayed[0];
    this.moving = values[0] !== values[values.length - 1];
    return values;
  }
}
