import type { Block } from '../blocks/block.ts';
import type { Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import { CorrelationMeter } from '../meters/correlation.ts';

const MEMORY_SECONDS = 0.3;

/** Runs a widener, and reports the recent correlation between the channels that it gives. */
class CorrelationWatch implements Processor {
  readonly latencyFrames: number;
  private readonly widener: Processor;
  private readonly meter: CorrelationMeter;
  private readonly readouts: Float64Array;

  constructor(setup: Setup, widener: Processor) {
    this.latencyFrames = widener.latencyFrames;
    this.widener = widener;
    this.meter = new CorrelationMeter(setup.arena, MEMORY_SECONDS * setup.rateHz);
    this.readouts = setup.readouts;
  }

  configure(values: Float64Array): void {
    this.widener.configure(values);
  }

  reset(): void {
    this.widener.reset();
    this.meter.reset();
  }

  process(block: Block): void {
    this.widener.process(block);
    this.meter.process(block);
    this.readouts[READOUT.widenCorrelation] = this.meter.correlation;
  }
}

export const watched = (setup: Setup, widener: Processor): Processor =>
  setup.displayed ? new CorrelationWatch(setup, widener) : widener;
