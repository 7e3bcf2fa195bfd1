import { DelayLine } from '../blocks/delay.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import { copyBlock } from '../kernels/doubles.as.ts';
import { Condition } from './condition.ts';
import { Handover } from './handover.as.ts';
import { ParameterHistory } from './parameter-history.as.ts';
import { Processor, Setup } from './processor.as.ts';

/** What a pipeline runs in turn. */
export interface Step {
  reset(): void;
  process(block: Block): void;
}

/** A processor, and the conditions that select it. */
export class Candidate {
  readonly conditions: Condition[] = [];

  constructor(readonly processor: Processor) {}

  matches(values: Float64Array, setup: Setup): boolean {
    for (let index = 0; index < this.conditions.length; index++)
      if (!this.conditions[index].holds(values, setup.rateHz, setup.lowLatency)) return false;
    return true;
  }
}

/** One of a stage's processors, or none, behind a delay that fills the rest of the stage's latency. */
class Path {
  processor: Processor | null = null;
  private readonly budgetFrames: i32;
  private readonly padding: DelayLine;

  constructor(setup: Setup) {
    this.budgetFrames = setup.budgetFrames;
    this.padding = new DelayLine(setup.channels, setup.budgetFrames);
  }

  begin(processor: Processor | null, values: Float64Array): void {
    this.processor = processor;
    this.padding.delayFrames = this.budgetFrames - (processor ? processor.latencyFrames : 0);
    this.padding.reset();
    this.configure(values);
    if (processor) processor.reset();
  }

  configure(values: Float64Array): void {
    const processor = this.processor;
    if (processor) processor.configure(values);
  }

  process(block: Block): void {
    const processor = this.processor;
    this.padding.process(block);
    if (processor) processor.process(block);
  }
}

/**
 * One place in the chain. It runs the first processor whose conditions hold, or only a delay if there is none, always
 * with the same latency, and hands over from one to another without a click.
 */
export class Stage implements Step {
  readonly setup: Setup;
  readonly candidates: Candidate[] = [];
  private readonly history: ParameterHistory;
  /** How many quanta ago the signal that now enters, and now leaves, this stage entered the chain. */
  private readonly inputAge: i32;
  private readonly outputAge: i32;
  private readonly spare: Block;
  private readonly handover: Handover;
  private current: Path;
  /** Runs only during a handover. */
  private incoming: Path;
  private configured: Float64Array;
  /** The values that `wanted` was selected by. */
  private selectedBy: Float64Array;
  private wanted: Processor | null = null;

  constructor(setup: Setup, history: ParameterHistory) {
    const quantumFrames = f64(setup.quantumFrames);
    this.setup = setup;
    this.history = history;
    this.inputAge = i32(ceil(setup.upstreamFrames / quantumFrames)) + 1;
    this.outputAge = i32(ceil((setup.upstreamFrames + setup.budgetFrames) / quantumFrames)) + 1;
    this.current = new Path(setup);
    this.incoming = new Path(setup);
    this.spare = setup.createBlock();
    this.handover = new Handover(setup.rateHz);
    this.configured = history.ago(0);
    this.selectedBy = history.ago(0);
  }

  reset(): void {
    this.handover.remainingFrames = 0;
    this.configured = this.selectedBy = this.history.ago(0);
    this.wanted = this.select(this.configured);
    this.current.begin(this.wanted, this.configured);
  }

  process(block: Block): void {
    if (!this.history.steady || this.wanted !== this.current.processor) this.followValues();
    if (this.handover.remainingFrames === 0) this.current.process(block);
    else this.processBoth(block);
  }

  private processBoth(block: Block): void {
    const current = this.current;
    copyBlock(block, this.spare);
    current.process(block);
    this.incoming.process(this.spare);
    this.handover.mix(block, this.spare, this.setup.quantumFrames);
    if (this.handover.remainingFrames > 0) return;
    this.current = this.incoming;
    this.incoming = current;
  }

  private select(values: Float64Array): Processor | null {
    for (let index = 0; index < this.candidates.length; index++) {
      const candidate = this.candidates[index];
      if (candidate.matches(values, this.setup)) return candidate.processor;
    }
    return null;
  }

  private followValues(): void {
    const handover = this.handover;
    const changing = handover.remainingFrames > 0;
    const values = this.history.ago(this.outputAge);
    if (values !== this.configured) {
      this.configured = values;
      this.current.configure(values);
      if (changing) this.incoming.configure(values);
    }
    const entering = this.history.ago(this.inputAge);
    if (entering !== this.selectedBy) this.wanted = this.select(entering);
    this.selectedBy = entering;
    if (this.wanted === (changing ? this.incoming : this.current).processor || handover.fading) return;
    handover.remainingFrames = 0;
    if (this.wanted === this.current.processor) return;
    this.incoming.begin(this.wanted, values);
    handover.start(this.setup.budgetFrames);
  }
}

export function setupOf(stage: Stage): Setup {
  return stage.setup;
}

export function latencyOf(processor: Processor): i32 {
  return processor.latencyFrames;
}

export function addCandidate(stage: Stage, processor: Processor): Candidate {
  const candidate = new Candidate(processor);
  stage.candidates.push(candidate);
  return candidate;
}

export function addCondition(candidate: Candidate, slot: i32, mask: i32): void {
  candidate.conditions.push(new Condition(slot, mask));
}
