import { choice, number, toggle, type Parameter } from '../parameters/parameter.ts';

export const TREBLE_PARAMETERS: readonly Parameter[] = [
  toggle({ id: 'treble.on', name: 'On', help: 'Adds an octave above the upper edge of the source.', default: false }),
  choice({
    id: 'treble.method',
    name: 'Method',
    help: 'How the new band is made.',
    choices: ['adaptive', 'rectifier'],
    default: 'adaptive',
  }),
  toggle({
    id: 'treble.auto',
    name: 'Auto',
    help: 'Finds the edge, and leaves full-band sound alone.',
    default: true,
    prominent: true,
  }),
  number({
    id: 'treble.edge',
    name: 'Edge',
    help: 'Where the source ends, when Auto is off.',
    min: 2000,
    max: 20000,
    default: 8000,
    unit: 'Hz',
    skew: 'log',
    decimals: 0,
    prominent: true,
  }),
  number({
    id: 'treble.gain',
    name: 'Amount',
    help: 'The level of the new band.',
    min: -24,
    max: 24,
    default: 0,
    unit: 'dB',
    prominent: true,
  }),
  toggle({ id: 'treble.listen', name: 'Listen', help: 'Plays the new band alone.', default: false, smoothingMs: 30 }),
];
