import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { Ramp } from '../blocks/ramp.ts';
import type { Mode, Module, Notice, Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import { LoudspeakerFilter } from '../loudspeaker/filter.ts';
import { carrierIsOn } from '../pal/carrier.ts';
import { slotOf } from '../parameters/table.ts';
import { LoudnessMatch } from './loudness-match.ts';

const SPEAKER = slotOf('audition.speaker');
const COMPARE = slotOf('audition.compare');

/**
 * Plays the processed or the unprocessed signal, through the loudspeaker or not. The loudness is matched after the
 * loudspeaker, since the bass that it loses is no part of what is heard.
 */
class Audition implements Processor {
  readonly latencyFrames = 0;
  private readonly setup: Setup;
  private readonly filters: readonly LoudspeakerFilter[];
  private readonly match: LoudnessMatch;
  private readonly unprocessed: Block;
  private readonly processedGain: Ramp;
  private readonly unprocessedGain: Ramp;
  private compare = 0;

  constructor(setup: Setup, throughSpeaker: boolean) {
    this.setup = setup;
    this.filters = throughSpeaker ? [new LoudspeakerFilter(setup), new LoudspeakerFilter(setup)] : [];
    this.match = new LoudnessMatch(setup);
    this.unprocessed = setup.arena.block(setup.channels, setup.quantumFrames);
    this.processedGain = new Ramp(setup.arena);
    this.unprocessedGain = new Ramp(setup.arena);
  }

  configure(values: Float64Array): void {
    for (let index = 0; index < this.filters.length; index++) this.filters[index].configure(values);
    this.compare = values[COMPARE] * values[COMPARE] * (3 - 2 * values[COMPARE]);
  }

  reset(): void {
    for (let index = 0; index < this.filters.length; index++) this.filters[index].reset();
    this.match.reset();
    this.aimGains();
    this.processedGain.reset();
    this.unprocessedGain.reset();
  }

  process(block: Block): void {
    const { unprocessed, filters, processedGain, unprocessedGain } = this;
    this.setup.arena.copyBlock(this.setup.dry, unprocessed);
    for (let index = 0; index < filters.length; index++) filters[index].process(index === 0 ? block : unprocessed);
    this.match.process(unprocessed, block);
    this.aimGains();
    processedGain.advance();
    unprocessedGain.advance();
    for (let channel = 0; channel < block.length; channel++) {
      processedGain.scale(block[channel]);
      unprocessedGain.add(unprocessed[channel], block[channel]);
    }
    this.setup.readouts[READOUT.compareGainDb] = Math.log(this.match.gain) / NEPERS_PER_DB;
  }

  private aimGains(): void {
    this.processedGain.target = 1 - this.compare;
    this.unprocessedGain.target = this.compare * this.match.gain;
  }
}

const SOLOS = [
  ['treble.listen', 'treble.on', 'the new treble'],
  ['bass.listen', 'bass.on', 'the harmonics'],
] as const;

function notices(values: Float64Array, mode: Mode): Notice[] {
  const heard = [
    ['audition.speaker', 'imitates the loudspeaker'],
    ['audition.compare', 'is the unprocessed signal'],
  ] as const;
  const auditions = heard
    .filter(([parameter]) => values[slotOf(parameter)] > 0)
    .map(([parameter, what]) => ({
      parameter,
      text: carrierIsOn(values, mode)
        ? `${parameter} has no effect on an ultrasonic output: use pal.preview.`
        : `Audition is on: the output ${what}, and is not a master.`,
    }));
  const solos = SOLOS.filter(([parameter, on]) => values[slotOf(parameter)] > 0 && values[slotOf(on)] > 0).map(
    ([parameter, , what]) => ({ parameter, text: `Listen is on: the output is ${what} alone, and is not a master.` }),
  );
  return [...solos, ...auditions];
}

export const audition: Module = {
  methods: () => [
    {
      name: 'through the loudspeaker',
      when: { 'audition.speaker': true },
      create: (setup) => new Audition(setup, true),
    },
    { name: 'direct', create: (setup) => new Audition(setup, false) },
  ],
  // Matching the input to the level of a carrier would make it dangerously loud.
  isOn: (values, mode) => (values[SPEAKER] !== 0 || values[COMPARE] !== 0) && !carrierIsOn(values, mode),
  notices,
};
