import { withstands } from '../withstands.ts';

// The low target keeps it at work on the common test signal.
withstands(
  'the leveller',
  { 'leveller.on': true, 'leveller.target': -26, 'leveller.time': 0.5 },
  {
    only: ['leveller.on', 'leveller.target', 'leveller.range', 'leveller.time'],
  },
);
