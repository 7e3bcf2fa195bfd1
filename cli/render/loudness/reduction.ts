import type { Block } from '../../../dsp/blocks/block.ts';
import type { Observer } from '../../../dsp/chain/pipeline.ts';
import { READOUT } from '../../../dsp/chain/readouts.ts';

/** What reduces gain, by its name in messages. */
const STAGES = [
  ['limiter', READOUT.limiterReductionDb],
  ["limiter's bass band", READOUT.limiterBassReductionDb],
  ['protection', READOUT.protectReductionDb],
] as const;

export interface Reduction {
  readonly stage: (typeof STAGES)[number][0];
  /** Over time, weighted by the output's loudness, so that pauses do not lower it. */
  readonly meanDb: number;
  readonly maxDb: number;
}

export type Reductions = readonly Reduction[];

/** Gathers a chain's gain reduction. */
export class ReductionMeter implements Observer {
  private readonly maxima = new Float64Array(STAGES.length);
  private readonly recent = new Float64Array(STAGES.length);
  private readonly weighted = new Float64Array(STAGES.length);
  private recentQuanta = 0;
  private weight = 0;

  observe(_input: Block, _output: Block, _harmonics: Float64Array, readouts: Float64Array): void {
    for (let n = 0; n < STAGES.length; n++) {
      const reductionDb = readouts[STAGES[n][1]];
      this.recent[n] += reductionDb;
      if (reductionDb > this.maxima[n]) this.maxima[n] = reductionDb;
    }
    this.recentQuanta++;
  }

  /** Takes the loudness of what was observed since the last call. */
  weigh(lufs: number): void {
    const power = 10 ** (lufs / 10);
    this.recent.forEach((sum, n) => (this.weighted[n] += power * sum));
    this.weight += power * this.recentQuanta;
    this.recent.fill(0);
    this.recentQuanta = 0;
  }

  get reductions(): Reductions {
    return STAGES.map(([stage], n) => ({ stage, meanDb: this.weighted[n] / this.weight, maxDb: this.maxima[n] }));
  }
}
