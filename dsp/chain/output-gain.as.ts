import { dbToGain } from '../blocks/maths.ts';
import { Ramp } from '../blocks/ramp.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import { DelayedParameter } from './delayed-parameter.as.ts';
import { Step } from './stage.as.ts';

/** Applies `output.gain`, frame by frame while it is being smoothed. */
export class OutputGain implements Step {
  private readonly steady: Ramp = new Ramp();

  constructor(private readonly gainDb: DelayedParameter) {}

  reset(): void {
    this.gainDb.reset();
  }

  process(block: Block): void {
    const gainsDb = this.gainDb.advance();
    if (this.gainDb.moving) {
      for (let n = 0; n < gainsDb.length; n++) {
        const gain = dbToGain(gainsDb[n]);
        for (let channel = 0; channel < block.length; channel++) block[channel][n] *= gain;
      }
    } else if (gainsDb[0] !== 0) {
      this.steady.target = dbToGain(gainsDb[0]);
      this.steady.reset();
      this.steady.scaleBlock(block);
    }
  }
}
