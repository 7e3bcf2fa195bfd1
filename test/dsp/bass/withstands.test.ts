import { withstands } from '../withstands.ts';

for (const generator of ['clean', 'integrator', 'rectifier', 'atsr', 'exp2', 'boost']) {
  withstands(`bass: ${generator}`, { 'bass.on': true, 'bass.generator': generator });
}
