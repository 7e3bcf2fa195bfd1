// What a host waits for a block, in the real bundle.
import { printTable } from '../measure/output.ts';
import { excerpt, percentile, stateOf, withHost } from './common.ts';

const RUNS = [
  ['`flat`, 64 frames, back to back', stateOf(), { blocks: [64], repeats: 3 }],
  ['`flat`, 256 frames, back to back', stateOf(), { blocks: [256], repeats: 3 }],
  ['`default`, 256 frames, paced', undefined, { blocks: [256], paced: true }],
];

export async function bench() {
  const rows = [];
  for (const [name, state, options] of RUNS) {
    const { micros } = await withHost(async (host) => (await host.open(state)).play(excerpt(256 * 3500), options));
    rows.push([name, ...[0.5, 0.99, 1].map((share) => percentile(micros, share))]);
  }
  printTable([['Round trip', 'Median (µs)', '99th percentile (µs)', 'Longest (µs)'], ...rows]);
}
