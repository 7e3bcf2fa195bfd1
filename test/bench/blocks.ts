// The cost of each 64-frame block in the chain alone. The same sound plays again and again and each block keeps its
// median, which leaves the work that belongs to that block and drops the system's interruptions.
import { Chain } from '../../dsp/chain/chain.ts';
import { printTable } from '../measure/output.ts';
import { mean, median, peak } from '../support/analysis.ts';
import { flat } from '../support/render.ts';
import { RATE, signal } from '../support/signals.ts';
import { ALL_MODULES, excerpt, PAPERS_METHODS } from './common.ts';

const FRAMES = 64;
const BLOCKS = 6000;
const PASSES = 9;
const CHAINS = {
  default: { 'bass.on': true, 'limiter.on': true },
  'best methods': ALL_MODULES,
  'best methods, edge found': { ...ALL_MODULES, 'treble.auto': true },
  'best methods, low latency': { ...ALL_MODULES, latency: 'low' },
  "papers' methods": { ...ALL_MODULES, ...PAPERS_METHODS },
  parametric: { 'pal.on': true, 'limiter.on': true },
};

export function bench() {
  const input = excerpt(BLOCKS * FRAMES);
  const output = input.map((x) => x.slice());
  const rows = Object.entries(CHAINS).map(([name, parameters]) => {
    const chain = new Chain({ rateHz: RATE, channels: 2 }, flat(parameters));
    const passes = Array.from({ length: PASSES }, () => {
      chain.reset();
      return signal(BLOCKS, (block) => {
        const start = performance.now();
        chain.process(input, output, FRAMES, block * FRAMES);
        return 1000 * (performance.now() - start);
      });
    });
    const micros = signal(BLOCKS, (block) => median(passes.map((pass) => pass[block])));
    return [name, mean(micros), peak(micros), peak(micros) / mean(micros), peak(micros.subarray(1)) / mean(micros)];
  });
  printTable([['Blocks of 64 frames', 'Mean (µs)', 'Costliest (µs)', 'Ratio', 'Without the first block'], ...rows]);
}
