import { Processor, Setup } from '../chain/processor.as.ts';
import * as READOUT from '../chain/readouts.generated.ts';
import { Block } from '../kernels/arrays.as.ts';
import { CorrelationMeter } from '../meters/correlation.ts';

const MEMORY_SECONDS = 0.3;

/** Runs a widener, and reports the recent correlation between the channels that it gives. */
class CorrelationWatch implements Processor {
  readonly latencyFrames: i32;
  private readonly widener: Processor;
  private readonly meter: CorrelationMeter;
  private readonly readouts: Float64Array;

  constructor(setup: Setup, widener: Processor) {
    this.latencyFrames = widener.latencyFrames;
    this.widener = widener;
    this.meter = new CorrelationMeter(MEMORY_SECONDS * setup.rateHz);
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
    this.meter.add(block[0], block[1]);
    this.readouts[READOUT.widenCorrelation] = this.meter.correlation;
  }
}

export function watched(setup: Setup, widener: Processor): Processor {
  if (!setup.displayed) return widener;
  return new CorrelationWatch(setup, widener);
}
