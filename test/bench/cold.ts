// The first quarter of a second of each method in a new instance, beside the same passage played later. Blocks are paced.
import { findParameter } from '../../dsp/parameters/table.ts';
import { printTable } from '../measure/output.ts';
import { mean, median, peak } from '../support/analysis.ts';
import { ALL_MODULES, excerpt, withHost } from './common.ts';

const BLOCKS = 48;
const LATER_TIMES = 3;
const INSTANCES = 3;

const methods = (on, id, more = {}) =>
  findParameter(id).choices.map((choice) => [`${id}=${choice}`, { [on]: true, [id]: choice, ...more }]);
const SWITCHES = [
  ['activation', {}],
  ...methods('bass.on', 'bass.generator').slice(1),
  ...methods('treble.on', 'treble.method', { 'treble.auto': ALL_MODULES['treble.auto'] }),
  ...methods('widen.on', 'widen.method'),
  ...methods('pal.on', 'pal.bass').slice(1),
  ...['pal.preview', 'protect.on', 'audition.speaker', 'audition.compare'].map((id) => [
    id,
    { [id]: true, 'pal.on': id === 'pal.preview' },
  ]),
];

/** For each switch: the blocks' times when it is first made, and when it is made again. */
async function timeSwitches(host) {
  const plugin = await host.open();
  const sound = excerpt(256 * BLOCKS);
  const times = [];
  for (const [, parameters] of SWITCHES) {
    const on = Object.entries(parameters).map(([id, value]) => [0, id, value]);
    const off = Object.keys(parameters).map((id) => [0, id, findParameter(id).default]);
    const plays = [];
    for (let time = 0; time <= LATER_TIMES; time++) {
      plays.push((await plugin.play(sound, { changes: on, paced: true })).micros);
      await plugin.play(sound, { changes: off });
    }
    times.push({ first: plays[0], later: plays.slice(1) });
  }
  return times;
}

export async function bench() {
  const runs = [];
  for (let n = 0; n < INSTANCES; n++) runs.push(await withHost(timeSwitches));
  const rows = SWITCHES.map(([name], n) => {
    const first = (measure) => median(runs.map((run) => measure(run[n].first)));
    const later = (measure) => median(runs.flatMap((run) => run[n].later.map(measure)));
    return [name, first(mean), first(mean) / later(mean), first(peak), first(peak) / later(peak)];
  });
  printTable([['First blocks after', 'Mean (µs)', 'Against later', 'Longest (µs)', 'Against later'], ...rows]);
}
