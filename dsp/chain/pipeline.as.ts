import { DelayLine } from '../blocks/delay.as.ts';
import { smoothStep } from '../blocks/maths.ts';
import { Block } from '../kernels/arrays.as.ts';
import { clear, clearBlock, copyBlock, sanitise, swap } from '../kernels/doubles.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { DelayedParameter } from './delayed-parameter.as.ts';
import { OutputGain } from './output-gain.as.ts';
import { ParameterHistory } from './parameter-history.as.ts';
import { Setup } from './processor.as.ts';
import { Smoother } from './smoother.as.ts';
import { Stage, Step } from './stage.as.ts';

/** TypeScript's, from kernels/arena.ts. It gets the pipeline's choice of `latency`. */
declare function onQuantum(lowLatency: boolean): void;

/**
 * The stages in their order, for one latency. It gathers its input into quanta of a fixed length, which is why the
 * output cannot depend on the host's blocks.
 */
export class Pipeline {
  readonly latencyFrames: i32;
  observed: boolean = false;
  readonly setup: Setup;
  /** The next quantum's input up to `filled`, and the last one's output from there on. */
  readonly quantum: Block;
  private filled: i32 = 0;
  private readonly smoother: Smoother;
  private readonly history: ParameterHistory;
  private readonly steps: Step[] = [];
  private gainDb: DelayedParameter | null = null;
  private readonly bypass: DelayedParameter;
  /** Null if nothing will play or show the input. */
  private readonly dryDelay: DelayLine | null;

  /** The setup's budget is that of all the stages. */
  constructor(setup: Setup, smoother: Smoother, needsDry: boolean) {
    const latencyFrames = setup.budgetFrames + setup.quantumFrames;
    this.latencyFrames = latencyFrames;
    this.setup = setup;
    this.quantum = setup.createBlock();
    this.smoother = smoother;
    this.history = new ParameterHistory(smoother, i32(ceil(f64(latencyFrames) / setup.quantumFrames)) + 1);
    this.bypass = new DelayedParameter(smoother, SLOT.bypass, setup.quantumFrames, setup.budgetFrames);
    this.dryDelay = needsDry ? new DelayLine(setup.channels, setup.budgetFrames) : null;
  }

  addStage(upstreamFrames: i32, budgetFrames: i32): Stage {
    const stage = new Stage(this.setup.at(upstreamFrames, budgetFrames), this.history);
    this.steps.push(stage);
    return stage;
  }

  addOutputGain(upstreamFrames: i32): void {
    const gainDb = new DelayedParameter(this.smoother, SLOT.outputGain, this.setup.quantumFrames, upstreamFrames);
    this.gainDb = gainDb;
    this.steps.push(new OutputGain(gainDb));
  }

  reset(): void {
    const dryDelay = this.dryDelay;
    if (dryDelay) dryDelay.reset();
    this.history.reset();
    this.bypass.reset();
    for (let index = 0; index < this.steps.length; index++) this.steps[index].reset();
    clearBlock(this.quantum);
    this.filled = 0;
  }

  /** Processes, in place, `frames` frames that start at the smoother's present. In mono `right` is not used. */
  process(left: usize, right: usize, frames: i32): void {
    const quantum = this.quantum;
    const quantumFrames = this.setup.quantumFrames;
    const gainDb = this.gainDb;
    for (let done = 0; done < frames;) {
      const filled = this.filled;
      const count = min(frames - done, quantumFrames - filled);
      for (let channel = 0; channel < quantum.length; channel++)
        swap((channel === 0 ? left : right) + (done << 3), quantum[channel].dataStart + (filled << 3), count);
      if (gainDb) gainDb.record(done, count, filled);
      this.bypass.record(done, count, filled);
      done += count;
      this.filled = (filled + count) & (quantumFrames - 1);
      if (this.filled > 0) return;
      this.history.advance(done);
      this.runQuantum();
    }
  }

  private runQuantum(): void {
    const quantum = this.quantum;
    const dryDelay = this.dryDelay;
    for (let channel = 0; channel < quantum.length; channel++) sanitise(quantum[channel]);
    if (dryDelay) {
      copyBlock(quantum, this.setup.dry);
      dryDelay.process(this.setup.dry);
    }
    if (this.setup.displayed) clear(this.setup.harmonics);
    for (let index = 0; index < this.steps.length; index++) this.steps[index].process(quantum);
    this.applyBypass(this.bypass.advance());
    if (this.observed) onQuantum(this.setup.lowLatency);
  }

  private applyBypass(bypass: Float64Array): void {
    if (!this.bypass.moving && bypass[0] === 0) return;
    for (let channel = 0; channel < this.quantum.length; channel++) {
      const samples = this.quantum[channel];
      const dry = this.setup.dry[channel];
      for (let n = 0; n < samples.length; n++) {
        const share = smoothStep(bypass[n]);
        samples[n] = share * dry[n] + (1 - share) * samples[n];
      }
    }
  }
}

export function addStage(pipeline: Pipeline, upstreamFrames: i32, budgetFrames: i32): Stage {
  return pipeline.addStage(upstreamFrames, budgetFrames);
}

export function addOutputGain(pipeline: Pipeline, upstreamFrames: i32): void {
  pipeline.addOutputGain(upstreamFrames);
}

export function inputOf(pipeline: Pipeline, channel: i32): usize {
  return pipeline.setup.dry[channel].dataStart;
}

export function outputOf(pipeline: Pipeline, channel: i32): usize {
  return pipeline.quantum[channel].dataStart;
}

export function harmonicsOf(pipeline: Pipeline): usize {
  return pipeline.setup.harmonics.dataStart;
}
