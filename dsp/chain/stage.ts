import type { Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { Handover } from './handover.ts';
import { MethodList, OFF } from './methods.ts';
import type { Module, Processor, Setup } from './module.ts';
import type { ParameterHistory } from './parameter-history.ts';

/** One of a module's processors, or none, behind a delay that fills the rest of the stage's latency. */
export class Path {
  index = OFF;
  private readonly processors: readonly Processor[];
  private readonly budgetFrames: number;
  private readonly padding: DelayLine;

  constructor(
    { arena, channels, budgetFrames }: Pick<Setup, 'arena' | 'channels' | 'budgetFrames'>,
    processors: readonly Processor[],
  ) {
    this.processors = processors;
    this.budgetFrames = budgetFrames;
    this.padding = new DelayLine(arena, channels, budgetFrames);
  }

  begin(index: number, values: Float64Array): void {
    this.index = index;
    this.padding.delayFrames = Math.max(
      0,
      this.budgetFrames - (index === OFF ? 0 : this.processors[index].latencyFrames),
    );
    this.padding.reset();
    this.configure(values);
    if (index !== OFF) this.processors[index].reset();
  }

  configure(values: Float64Array): void {
    if (this.index !== OFF) this.processors[this.index].configure(values);
  }

  process(block: Block): void {
    this.padding.process(block);
    if (this.index !== OFF) this.processors[this.index].process(block);
  }
}

/**
 * One place in the chain. It runs the processor that its module selects, or only a delay while the module is off, always
 * with the same latency, and hands over from one to another without a click.
 */
export class Stage {
  private readonly list: MethodList;
  private readonly setup: Setup;
  readonly processors: readonly Processor[];
  private readonly history: ParameterHistory;
  /** How many quanta ago the signal that now enters, and now leaves, this stage entered the chain. */
  private readonly inputAge: number;
  private readonly outputAge: number;
  private readonly spare: Block;
  private readonly handover: Handover;
  private current: Path;
  /** Runs only during a handover. */
  private incoming: Path;
  private configured: Float64Array;
  /** The values that `wanted` was selected by. */
  private selectedBy: Float64Array;
  private wanted = OFF;

  /** With `fixed` values it makes only the processor that they select. */
  constructor(modules: readonly Module[], setup: Setup, history: ParameterHistory, fixed?: Float64Array) {
    const { channels, quantumFrames, budgetFrames, upstreamFrames } = setup;
    this.list = new MethodList(modules, setup);
    this.setup = setup;
    const processors: Processor[] = (this.processors = []);
    this.list.methods.forEach((method, index) => {
      if (fixed && index !== this.select(fixed)) return;
      const { latencyFrames } = (processors[index] = method.create(setup));
      if (!Number.isInteger(latencyFrames) || latencyFrames > budgetFrames)
        throw new RangeError(`The latency of ${method.name}, ${latencyFrames} frames, does not fit ${budgetFrames}`);
    });
    this.history = history;
    this.inputAge = Math.ceil(upstreamFrames / quantumFrames) + 1;
    this.outputAge = Math.ceil((upstreamFrames + budgetFrames) / quantumFrames) + 1;
    this.current = new Path(setup, this.processors);
    this.incoming = new Path(setup, this.processors);
    this.spare = setup.arena.block(channels, quantumFrames);
    this.handover = new Handover(setup.arena, setup.rateHz);
    this.configured = this.selectedBy = history.ago(0);
  }

  select(values: Float64Array): number {
    return this.list.select(values);
  }

  reset(): void {
    this.handover.remainingFrames = 0;
    this.configured = this.selectedBy = this.history.ago(0);
    this.wanted = this.select(this.configured);
    this.current.begin(this.wanted, this.configured);
  }

  process(block: Block): void {
    if (!this.history.steady || this.wanted !== this.current.index) this.followValues();
    const { current, incoming, handover, spare } = this;
    if (handover.remainingFrames === 0) return current.process(block);
    this.setup.arena.copyBlock(block, spare);
    current.process(block);
    incoming.process(spare);
    handover.mix(block, spare, this.setup.quantumFrames);
    if (handover.remainingFrames > 0) return;
    this.current = incoming;
    this.incoming = current;
  }

  private followValues(): void {
    const { current, incoming, handover } = this;
    const changing = handover.remainingFrames > 0;
    const values = this.history.ago(this.outputAge);
    if (values !== this.configured) {
      this.configured = values;
      current.configure(values);
      if (changing) incoming.configure(values);
    }
    const entering = this.history.ago(this.inputAge);
    if (entering !== this.selectedBy) this.wanted = this.select(entering);
    this.selectedBy = entering;
    const { wanted } = this;
    if (wanted === (changing ? incoming : current).index || handover.fading) return;
    handover.remainingFrames = 0;
    if (wanted === current.index) return;
    incoming.begin(wanted, values);
    handover.start(this.setup.budgetFrames);
  }
}
