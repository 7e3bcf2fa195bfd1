import { gainToDb, smoothStep } from '../blocks/maths.ts';
import { Ramp } from '../blocks/ramp.as.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import * as READOUT from '../chain/readouts.generated.ts';
import { Block } from '../kernels/arrays.as.ts';
import { copyBlock } from '../kernels/doubles.as.ts';
import { LoudspeakerFilter } from '../loudspeaker/filter.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { LoudnessMatch } from './loudness-match.as.ts';

/**
 * Plays the processed or the unprocessed signal, through the loudspeaker or not. The loudness is matched after the
 * loudspeaker, since the bass that it loses is no part of what is heard.
 */
class Audition implements Processor {
  readonly latencyFrames: i32 = 0;
  private readonly setup: Setup;
  private readonly filters: LoudspeakerFilter[];
  private readonly match: LoudnessMatch;
  private readonly unprocessed: Block;
  private readonly processedGain: Ramp = new Ramp();
  private readonly unprocessedGain: Ramp = new Ramp();
  private compare: f64 = 0;

  constructor(setup: Setup, throughSpeaker: boolean) {
    this.setup = setup;
    this.filters = throughSpeaker ? [new LoudspeakerFilter(setup), new LoudspeakerFilter(setup)] : [];
    this.match = new LoudnessMatch(setup);
    this.unprocessed = setup.createBlock();
  }

  configure(values: Float64Array): void {
    for (let index = 0; index < this.filters.length; index++) this.filters[index].configure(values);
    this.compare = smoothStep(values[SLOT.auditionCompare]);
  }

  reset(): void {
    for (let index = 0; index < this.filters.length; index++) this.filters[index].reset();
    this.match.reset();
    this.aimGains();
    this.processedGain.reset();
    this.unprocessedGain.reset();
  }

  process(block: Block): void {
    const unprocessed = this.unprocessed;
    copyBlock(this.setup.dry, unprocessed);
    for (let index = 0; index < this.filters.length; index++)
      this.filters[index].process(index === 0 ? block : unprocessed);
    this.match.process(unprocessed, block);
    this.aimGains();
    this.processedGain.advance();
    this.unprocessedGain.advance();
    this.processedGain.scaleBlock(block);
    for (let channel = 0; channel < block.length; channel++)
      this.unprocessedGain.add(unprocessed[channel], block[channel]);
    this.setup.readouts[READOUT.compareGainDb] = gainToDb(this.match.gain);
  }

  private aimGains(): void {
    this.processedGain.target = 1 - this.compare;
    this.unprocessedGain.target = this.compare * this.match.gain;
  }
}

export function createAudition(setup: Setup, throughSpeaker: boolean): Processor {
  return new Audition(setup, throughSpeaker);
}
