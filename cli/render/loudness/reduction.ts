import type { Observer } from '../../../dsp/chain/chain.ts';
import { READOUT } from '../../../dsp/chain/readouts.ts';
import type { Block } from '../../../dsp/kernels/arena.ts';

/** Each stage's largest gain reduction, in dB. */
export type PeakReductions = Readonly<Record<'limiter' | 'bassBand' | 'protection', number>>;

export class ReductionMeter implements Observer {
  readonly peaksDb = { limiter: 0, bassBand: 0, protection: 0 };

  observe(_input: Block, _output: Block, _harmonics: Float64Array, readouts: Float64Array): void {
    const { peaksDb } = this;
    peaksDb.limiter = Math.max(peaksDb.limiter, readouts[READOUT.limiterReductionDb]);
    peaksDb.bassBand = Math.max(peaksDb.bassBand, readouts[READOUT.limiterBassReductionDb]);
    peaksDb.protection = Math.max(peaksDb.protection, readouts[READOUT.protectReductionDb]);
  }
}
