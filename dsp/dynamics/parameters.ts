import { number, toggle } from '../parameters/parameter.ts';

export const DYNAMICS_PARAMETERS = [
  toggle({
    id: 'protect.on',
    name: 'On',
    help: "Reduces the bass where the cone's estimated travel would pass the limit.",
    default: false,
  }),
  number({
    id: 'protect.limit',
    name: 'Limit',
    help: "The most that the cone may travel, against the loudspeaker's rated travel.",
    min: 10,
    max: 200,
    default: 100,
    unit: '%',
    skew: 'log',
    decimals: 0,
    prominent: true,
  }),
  toggle({ id: 'limiter.on', name: 'On', help: 'Holds the true peak under the ceiling.', default: true }),
  number({
    id: 'limiter.ceiling',
    name: 'Ceiling',
    help: 'The highest true peak of the output.',
    min: -24,
    max: 0,
    default: -1,
    unit: 'dBTP',
    prominent: true,
  }),
  number({
    id: 'limiter.release',
    name: 'Release',
    help: 'How fast the gain returns after a peak. Shorter is louder; longer is calmer.',
    min: 10,
    max: 1000,
    default: 80,
    unit: 'ms',
    skew: 'log',
    decimals: 0,
  }),
];
