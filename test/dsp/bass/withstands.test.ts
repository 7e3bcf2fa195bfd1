import { withstands } from '../withstands.ts';

const listed = (generator, options = {}) =>
  withstands(`bass: ${generator}`, { 'bass.on': true, 'bass.generator': generator }, options);

listed('clean');
// The other controls act in code that clean runs too.
listed('integrator', {
  only: ['speaker.cutoff', 'bass.decay', 'bass.balance', 'bass.lowest', 'bass.match', 'bass.design'],
});
// These share all but their nonlinear device with the integrator.
listed('rectifier', { only: ['speaker.cutoff'] });
listed('atsr', { only: ['speaker.cutoff', 'bass.balance'] });
listed('exp2', { only: ['speaker.cutoff', 'bass.balance'] });
listed('boost', { only: ['speaker.cutoff', 'bass.gain', 'bass.listen'] });
