import { dbToGain } from '../blocks/maths.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import * as READOUT from '../chain/readouts.generated.ts';
import { Block } from '../kernels/arrays.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { BassBand } from './bass-band.as.ts';
import { PeakLimiter, SHORT_ATTACK_FRAMES } from './peak-limiter.as.ts';

/** The two-band limiter's times, as shares of `limiter.release`: after a lone peak, after sustained limiting, and in the bass. */
const PEAK_RELEASE = 1.0 / 20;
const SUSTAIN = 1.0 / 2;
const BASS_RELEASE = 1.0 / 8;
/** A faster release adds peaks between the samples. */
const MIN_RELEASE_MS = 3;

/** One slow gain for the whole band; or a band for the bass and then a fast final stage, which share the look-ahead. */
class Limiter implements Processor {
  readonly latencyFrames: i32;
  private readonly bassBand: BassBand | null;
  private readonly finalStage: PeakLimiter;
  private readonly readouts: Float64Array;

  constructor(setup: Setup, twoBand: boolean) {
    const budgetFrames = setup.budgetFrames;
    const bassFrames = twoBand ? max(0, min(budgetFrames >> 1, budgetFrames - SHORT_ATTACK_FRAMES)) : 0;
    this.latencyFrames = budgetFrames;
    this.bassBand = twoBand ? new BassBand(setup.at(setup.upstreamFrames, bassFrames)) : null;
    this.finalStage = new PeakLimiter(setup.at(setup.upstreamFrames + bassFrames, budgetFrames - bassFrames), twoBand);
    this.readouts = setup.readouts;
  }

  configure(values: Float64Array): void {
    const bassBand = this.bassBand;
    const ceiling = dbToGain(values[SLOT.limiterCeiling]);
    const releaseMs = values[SLOT.limiterRelease];
    if (!bassBand) return this.finalStage.configure(ceiling, releaseMs, Infinity);
    bassBand.configure(ceiling, Math.max(MIN_RELEASE_MS, releaseMs * BASS_RELEASE), values[SLOT.speakerCutoff]);
    this.finalStage.configure(ceiling, Math.max(MIN_RELEASE_MS, releaseMs * PEAK_RELEASE), releaseMs * SUSTAIN);
  }

  reset(): void {
    const bassBand = this.bassBand;
    if (bassBand) bassBand.reset();
    this.finalStage.reset();
  }

  process(block: Block): void {
    const bassBand = this.bassBand;
    this.readouts[READOUT.limiterBassReductionDb] = bassBand ? bassBand.process(block) : 0;
    this.readouts[READOUT.limiterReductionDb] = this.finalStage.process(block);
  }
}

export function createLimiter(setup: Setup, twoBand: boolean): Processor {
  return new Limiter(setup, twoBand);
}
