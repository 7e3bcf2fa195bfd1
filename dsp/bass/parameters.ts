import { choice, number, toggle, type Parameter } from '../parameters/parameter.ts';

export const BASS_PARAMETERS: readonly Parameter[] = [
  toggle({
    id: 'bass.on',
    name: 'On',
    help: 'Replaces the bass that the loudspeaker cannot play with its harmonics.',
    default: true,
  }),
  choice({
    id: 'bass.generator',
    name: 'Generator',
    help: 'How the harmonics are made.',
    choices: ['clean', 'integrator', 'rectifier', 'atsr', 'exp2', 'boost'],
    default: 'clean',
    prominent: true,
  }),
  number({
    id: 'bass.gain',
    name: 'Amount',
    help: 'At 0 dB the harmonics are about as strong as the bass they stand for.',
    min: -24,
    max: 24,
    default: 0,
    unit: 'dB',
    prominent: true,
  }),
  toggle({ id: 'bass.listen', name: 'Listen', help: 'Plays the harmonics alone.', default: false, smoothingMs: 30 }),
];
