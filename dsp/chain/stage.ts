import { createBlock, type Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { Handover } from './handover.ts';
import type { History } from './history.ts';
import { OFF, type Module, type Processor, type Setup } from './module.ts';

/**
 * One place in the chain. It runs the processor that its module selects, or only a delay while the module is off, always
 * with the same latency, and hands over from one to another without a click.
 */
export class Stage {
  private readonly module: Module;
  private readonly setup: Setup;
  private readonly processors: readonly Processor[];
  private readonly history: History;
  /** How many quanta ago the sound that now enters, and now leaves, this stage entered the chain. */
  private readonly inputAge: number;
  private readonly outputAge: number;
  private readonly input: DelayLine;
  private readonly spare: Block;
  private readonly handover: Handover;
  private current = OFF;
  private incoming = OFF;
  private configured: Float64Array;

  constructor(module: Module, setup: Setup, history: History, upstreamFrames: number) {
    const { channels, quantumFrames, budgetFrames } = setup;
    this.module = module;
    this.setup = setup;
    this.processors = module.create(setup);
    const late = this.processors.find(
      ({ latencyFrames }) => !Number.isInteger(latencyFrames) || latencyFrames > budgetFrames,
    );
    if (late)
      throw new RangeError(`A latency of ${late.latencyFrames} frames does not fit a budget of ${budgetFrames}`);
    this.history = history;
    this.inputAge = Math.ceil(upstreamFrames / quantumFrames) + 1;
    this.outputAge = Math.ceil((upstreamFrames + budgetFrames) / quantumFrames) + 1;
    this.input = new DelayLine(channels, quantumFrames, budgetFrames);
    this.spare = createBlock(channels, quantumFrames);
    this.handover = new Handover(setup.rateHz);
    this.configured = history.ago(0);
  }

  reset(): void {
    this.input.reset();
    this.handover.remainingFrames = 0;
    this.configured = this.history.ago(0);
    this.current = this.incoming = this.module.select(this.configured, this.setup);
    this.begin(this.current);
  }

  process(block: Block): void {
    this.followValues();
    this.input.write(block);
    this.run(this.current, block);
    if (this.incoming === this.current) return;
    this.run(this.incoming, this.spare);
    this.handover.mix(block, this.spare, this.setup.quantumFrames);
    if (this.handover.remainingFrames === 0) this.current = this.incoming;
  }

  private followValues(): void {
    const values = this.history.ago(this.outputAge);
    if (values !== this.configured) {
      this.configured = values;
      if (this.current !== OFF) this.processors[this.current].configure(values);
      if (this.incoming !== this.current && this.incoming !== OFF) this.processors[this.incoming].configure(values);
    }
    const wanted = this.module.select(this.history.ago(this.inputAge), this.setup);
    if (wanted === this.incoming || this.handover.fading) return;
    this.incoming = wanted;
    this.handover.remainingFrames = 0;
    if (wanted === this.current) return;
    this.begin(wanted);
    this.handover.start(this.setup.budgetFrames);
  }

  private begin(index: number): void {
    if (index === OFF) return;
    this.processors[index].configure(this.configured);
    this.processors[index].reset();
  }

  private run(index: number, block: Block): void {
    if (index === OFF) {
      this.input.read(block, this.setup.budgetFrames);
      return;
    }
    const processor = this.processors[index];
    const paddingFrames = this.setup.budgetFrames - processor.latencyFrames;
    if (paddingFrames > 0 || block === this.spare) this.input.read(block, paddingFrames);
    processor.process(block);
  }
}
