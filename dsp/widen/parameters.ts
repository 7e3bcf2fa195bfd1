import { choice, number, toggle } from '../parameters/parameter.ts';

export const WIDEN_PARAMETERS = [
  toggle({
    id: 'widen.on',
    name: 'On',
    help: 'Makes the loudspeakers sound further apart than they are.',
    default: false,
  }),
  choice({
    id: 'widen.method',
    name: 'Method',
    help: 'Natural leaves the centre and the tonal balance alone. The other two are exact for a model of the head (fir) or a measured one (hrtf), and colour the signal.',
    choices: ['natural', 'fir', 'hrtf'],
    default: 'natural',
  }),
  number({
    id: 'widen.angle',
    name: 'Angle',
    help: 'From straight ahead to where each loudspeaker should seem to be.',
    min: 0,
    max: 60,
    default: 30,
    unit: '°',
    smoothingMs: 100,
    prominent: true,
  }),
  number({
    id: 'widen.amount',
    name: 'Amount',
    help: 'How much of the widening is applied.',
    min: 0,
    max: 100,
    default: 100,
    unit: '%',
    decimals: 0,
    prominent: true,
  }),
  number({
    id: 'widen.limit',
    name: 'Boost limit',
    help: 'The most that any frequency is raised. A lower limit spares the loudspeakers and gives a narrower stage.',
    min: 0,
    max: 24,
    default: 12,
    unit: 'dB',
    smoothingMs: 100,
  }),
];
