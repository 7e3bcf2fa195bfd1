// Processor time of whole processes, start-up and files included, on three minutes of stereo music.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inRoot } from '../../scripts/build/paths.ts';
import { LAPTOP_CURVE } from '../dsp/loudspeaker/curves.ts';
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

const bantam = (args) => execFileSync(process.execPath, [inRoot('dist/bantam.js'), ...args], { stdio: 'pipe' });

/** Imports a laptop's curve, which turns on adaptive bass, the correction, widening, protection and the limiter. */
function measuredPreset(folder) {
  const [curve, preset] = [join(folder, 'laptop.frd'), join(folder, 'laptop.json')];
  writeFileSync(curve, LAPTOP_CURVE.map((point) => point.join(' ')).join('\n'));
  bantam(['preset', 'import', curve, '-o', preset, '--spacing', '25cm', '--distance', '50cm']);
  return preset;
}

export const bench = () =>
  withFolder((folder) => {
    const [input, output] = [musicFile(folder, 180), join(folder, 'out.wav')];
    const ours = (parameters) => () => bantam(renderArguments(input, output, parameters));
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
      ["all four, against Calf's", ...whole.map((value) => (value / whole[2]).toFixed(2))],
    ]);

    const preset = measuredPreset(folder);
    const laptop = () => bantam(['render', input, '-o', output, '--force', '--preset', preset]);
    const rounds = [0, 1, 2].map(() => [laptop, theirs(ROWS.at(-1)[2][0])].map(childSeconds));
    printTable([
      ['', 'Seconds of processor', "Against Calf's four"],
      [
        "A measured laptop's preset",
        median(rounds.map(([own]) => own)).toFixed(2),
        median(rounds.map(([own, peer]) => own / peer)).toFixed(2),
      ],
    ]);
  });
