import { withstands } from '../withstands.ts';

const listed = (level, generator, only = undefined) =>
  withstands(
    `bass: ${level} ${generator}`,
    { 'bass.on': true, 'bass.level': level, 'bass.generator': generator },
    { only },
  );

listed('adaptive', 'clean');
// The other controls act in code that adaptive clean runs too.
listed('fixed', 'clean', ['speaker.cutoff', 'bass.decay', 'bass.balance', 'bass.lowest', 'bass.match', 'bass.slope']);
listed('adaptive', 'integrator', ['speaker.cutoff', 'bass.decay', 'bass.level']);
listed('fixed', 'integrator', [
  'speaker.cutoff',
  'bass.decay',
  'bass.balance',
  'bass.lowest',
  'bass.match',
  'bass.design',
]);
// These share all but their nonlinear device with the integrator.
listed('fixed', 'rectifier', ['speaker.cutoff']);
listed('fixed', 'atsr', ['speaker.cutoff', 'bass.balance']);
listed('fixed', 'exp2', ['speaker.cutoff', 'bass.balance']);
listed('fixed', 'boost', ['speaker.cutoff', 'bass.gain', 'bass.listen']);
