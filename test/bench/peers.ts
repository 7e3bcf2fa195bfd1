// Processor time of whole processes, start-up and files included, on three minutes of stereo music.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { inRoot } from '../../scripts/build/paths.ts';
import { printTable } from '../measure/output.ts';
import { median } from '../support/analysis.ts';
import { calf, ffmpeg } from '../support/ffmpeg.ts';
import {
  ALL_MODULES,
  childSeconds,
  MODULES,
  musicFile,
  PAPERS_METHODS,
  renderArguments,
  withFolder,
} from './common.ts';

const GRAPHS = {
  bass: [calf('BassEnhancer', 'freq=240'), 'virtualbass,pan=stereo|c0=FL+LFE|c1=FR+LFE'],
  treble: [calf('Exciter', 'freq=8000'), 'aexciter=freq=8000'],
  widening: [calf('StereoTools', 'slev=2'), 'stereowiden'],
  limiter: [calf('Limiter', 'limit=0.89|oversampling=4'), 'alimiter'],
};
const ROWS = [
  ['nothing on', {}, ['anull', 'anull']],
  ...Object.keys(MODULES).map((name) => [name, MODULES[name], GRAPHS[name]]),
  [
    'all four',
    ALL_MODULES,
    [0, 1].map((peer) =>
      Object.values(GRAPHS)
        .map((graphs) => graphs[peer])
        .join(),
    ),
  ],
];

export const bench = () =>
  withFolder((folder) => {
    const [input, output] = [musicFile(folder, 180), join(folder, 'out.wav')];
    const ours = (parameters) => () =>
      execFileSync(process.execPath, [inRoot('dist/bantam.js'), ...renderArguments(input, output, parameters)]);
    const theirs = (graph) => () => ffmpeg(['-i', input, '-af', graph, '-c:a', 'pcm_f32le', output]);
    const seconds = ROWS.map(([, parameters, graphs]) => {
      const runs = [ours(parameters), ours({ ...parameters, ...PAPERS_METHODS }), ...graphs.map(theirs)];
      const rounds = [0, 1, 2].map(() => runs.map(childSeconds));
      return runs.map((_, column) => median(rounds.map((round) => round[column])));
    });
    const whole = seconds.at(-1);
    printTable([
      ['Seconds of processor', 'Bantam, best methods', "Bantam, papers' methods", 'Calf', 'ffmpeg'],
      ...seconds.map((row, n) => [ROWS[n][0], ...row.map((value) => value.toFixed(2))]),
      ["all four re Calf's", ...whole.map((value) => (value / whole[2]).toFixed(2))],
    ]);
  });
