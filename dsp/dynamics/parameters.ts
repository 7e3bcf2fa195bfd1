import { number, toggle, type Parameter } from '../parameters/parameter.ts';

export const DYNAMICS_PARAMETERS: readonly Parameter[] = [
  toggle({
    id: 'protect.on',
    name: 'On',
    help: "Reduces the bass where the cone's estimated travel would pass the limit.",
    default: false,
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
];
