import { number, toggle } from '../parameters/parameter.ts';

export const LEVELLER_PARAMETERS = [
  toggle({
    id: 'leveller.on',
    name: 'On',
    help: 'Slowly brings quiet and loud passages to one loudness, for speech and film. It does not raise the noise in pauses.',
    default: false,
  }),
  number({
    id: 'leveller.target',
    name: 'Target',
    help: 'The loudness that the leveller aims for. The other modules and the output gain come after it.',
    min: -36,
    max: -10,
    default: -20,
    unit: 'LUFS',
    smoothingMs: 200,
  }),
  number({
    id: 'leveller.range',
    name: 'Range',
    help: 'The most that the leveller raises or lowers the signal.',
    min: 0,
    max: 24,
    default: 12,
    unit: 'dB',
    smoothingMs: 200,
  }),
  number({
    id: 'leveller.time',
    name: 'Time',
    help: 'How long the leveller takes to follow a change of loudness. Longer keeps more of the dynamics.',
    min: 0.5,
    max: 20,
    default: 2,
    unit: 's',
    skew: 'log',
  }),
];
