import { setTimeout as sleep } from 'node:timers/promises';
import { enginesOf } from '../host/system.ts';
import { printTable } from '../measure/output.ts';
import { mean } from '../support/analysis.ts';
import { excerpt, megabytes, processorSeconds, withHost } from './common.ts';

const IDLE_SECONDS = 5;
const PLAYED_SECONDS = 10;

async function figures(host, count) {
  const plugins = [];
  for (let n = 0; n < count; n++) {
    plugins.push(await host.open());
  }
  const engines = enginesOf(host);
  async function percentWhile(seconds, work) {
    const before = mean(engines.map(processorSeconds));
    await work();
    return (100 * (mean(engines.map(processorSeconds)) - before)) / seconds;
  }
  const playAll = () =>
    Promise.all(plugins.map((plugin) => plugin.play(excerpt(48000 * PLAYED_SECONDS), { paced: true })));
  await playAll();
  return {
    'Processor while playing `default` (% of a core)': await percentWhile(PLAYED_SECONDS, playAll),
    'Processor while idle (% of a core)': await percentWhile(IDLE_SECONDS, () => sleep(1000 * IDLE_SECONDS)),
    'Resident memory (MB)': mean(engines.map((pid) => megabytes(pid, 'Rss'))),
    "Of that, its own and not Node's shared file (MB)": mean(engines.map((pid) => megabytes(pid, 'Anonymous'))),
  };
}

export async function bench() {
  const columns = [await withHost((host) => figures(host, 1)), await withHost((host) => figures(host, 16))];
  printTable([
    ['Each instance', 'Alone', 'One of 16'],
    ...Object.keys(columns[0]).map((row) => [row, ...columns.map((column) => column[row])]),
  ]);
}
