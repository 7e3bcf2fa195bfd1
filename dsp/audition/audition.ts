import type { Mode, Module, Notice } from '../chain/module.ts';
import { carrierIsOn } from '../pal/carrier.ts';
import { slotOf } from '../parameters/table.ts';

const SOLOS = [
  ['treble.listen', 'treble.on', 'the new treble'],
  ['bass.listen', 'bass.on', 'the harmonics'],
] as const;

function notices(values: Float64Array, { rateHz, lowLatency }: Mode): Notice[] {
  const heard = [
    ['audition.speaker', 'imitates the loudspeaker'],
    ['audition.compare', 'is the unprocessed signal'],
  ] as const;
  const auditions = heard
    .filter(([parameter]) => values[slotOf(parameter)] > 0)
    .map(([parameter, what]) => ({
      parameter,
      text: carrierIsOn(values, rateHz, lowLatency)
        ? `${parameter} has no effect on an ultrasonic output: use pal.preview.`
        : `Audition is on: the output ${what}, and is not a master.`,
    }));
  const solos = SOLOS.filter(([parameter, on]) => values[slotOf(parameter)] > 0 && values[slotOf(on)] > 0).map(
    ([parameter, , what]) => ({ parameter, text: `Listen is on: the output is ${what} alone, and is not a master.` }),
  );
  return [...solos, ...auditions];
}

export const audition: Module = {
  // Matching the input to the level of a carrier would make it dangerously loud.
  when: { ultrasonic: false },
  methods: () => [
    {
      name: 'through the loudspeaker',
      when: { 'audition.speaker': true },
      create: (kernels, setup) => kernels.createAudition(setup, true),
    },
    {
      name: 'direct',
      when: { 'audition.compare': true },
      create: (kernels, setup) => kernels.createAudition(setup, false),
    },
  ],
  notices,
};
