import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import type { DelayedParameter } from './delayed-parameter.ts';

/** Applies `output.gain`, frame by frame while it is being smoothed. */
export class OutputGain {
  private readonly gainDb: DelayedParameter;

  constructor(gainDb: DelayedParameter) {
    this.gainDb = gainDb;
  }

  reset(): void {
    this.gainDb.reset();
  }

  process(block: Block): void {
    const gainDb = this.gainDb.advance();
    const { moving } = this.gainDb;
    if (!moving && gainDb[0] === 0) return;
    const steady = Math.exp(gainDb[0] * NEPERS_PER_DB);
    for (let channel = 0; channel < block.length; channel++) {
      const samples = block[channel];
      for (let n = 0; n < samples.length; n++) samples[n] *= moving ? Math.exp(gainDb[n] * NEPERS_PER_DB) : steady;
    }
  }
}
