// `render --loudness -11` of three minutes of stereo music, beside a plain render and one pass of ffmpeg's loudnorm.
import { join } from 'node:path';
import { bantamOk } from '../cli/bantam.ts';
import { printTable } from '../measure/output.ts';
import { median } from '../support/analysis.ts';
import { ffmpeg } from '../support/ffmpeg.ts';
import { RATE } from '../support/signals.ts';
import { childSeconds, musicFile, withFolder } from './common.ts';

const PRESETS = ['default', 'laptop-small'];

function timesOf(run) {
  const start = performance.now();
  const processor = childSeconds(run);
  return { processor, wall: (performance.now() - start) / 1000 };
}

export const bench = () =>
  withFolder((folder) => {
    const [input, output] = [musicFile(folder, 180), join(folder, 'out.wav')];
    const loudnorm = () => ffmpeg(['-i', input, '-af', 'loudnorm=I=-11', '-ar', RATE, '-c:a', 'pcm_f32le', output]);
    const rows = PRESETS.flatMap((preset) => {
      const render = (more) => () => bantamOk(['render', input, '-o', output, '--force', '--preset', preset, ...more]);
      const rounds = [0, 1, 2].map(() => [render([]), render(['--loudness', -11]), loudnorm].map(timesOf));
      return ['processor', 'wall'].map((clock) => {
        const [plain, ours, theirs] = [0, 1, 2].map((column) => median(rounds.map((round) => round[column][clock])));
        const figures = [plain, ours, theirs, ours / plain, ours / theirs];
        return [`${preset}, ${clock} time`, ...figures.map((figure) => figure.toFixed(2))];
      });
    });
    printTable([['Seconds', 'Plain', '--loudness', 'loudnorm', 'Ratio to plain', 'Ratio to loudnorm'], ...rows]);
  });
