import { NEGLIGIBLE, type Block } from '../blocks/block.ts';
import type { Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';

const AVERAGING_MS = 300;

/** Runs a widener, and reports the recent correlation between the channels that it gives. Silence reads 0. */
export class CorrelationWatch implements Processor {
  readonly latencyFrames: number;
  private readonly widener: Processor;
  private readonly readouts: Float64Array;
  private readonly decay: number;
  private leftEnergy = 0;
  private rightEnergy = 0;
  private product = 0;

  constructor({ rateHz, quantumFrames, readouts }: Setup, widener: Processor) {
    this.latencyFrames = widener.latencyFrames;
    this.widener = widener;
    this.readouts = readouts;
    this.decay = Math.exp((-1000 * quantumFrames) / (AVERAGING_MS * rateHz));
  }

  configure(values: Float64Array): void {
    this.widener.configure(values);
  }

  reset(): void {
    this.widener.reset();
    this.leftEnergy = this.rightEnergy = this.product = 0;
  }

  process(block: Block): void {
    this.widener.process(block);
    const left = block[0];
    const right = block[1];
    const decay = this.leftEnergy + this.rightEnergy < NEGLIGIBLE ? 0 : this.decay;
    let leftEnergy = decay * this.leftEnergy + NEGLIGIBLE * NEGLIGIBLE;
    let rightEnergy = decay * this.rightEnergy + NEGLIGIBLE * NEGLIGIBLE;
    let product = Math.abs(this.product) < NEGLIGIBLE ? 0 : decay * this.product;
    for (let n = 0; n < left.length; n++) {
      leftEnergy += left[n] * left[n];
      rightEnergy += right[n] * right[n];
      product += left[n] * right[n];
    }
    this.leftEnergy = leftEnergy;
    this.rightEnergy = rightEnergy;
    this.product = product;
    this.readouts[READOUT.widenCorrelation] = product / Math.sqrt(leftEnergy * rightEnergy);
  }
}
