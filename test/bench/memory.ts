import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { inRoot } from '../../scripts/build/paths.ts';
import { printTable } from '../measure/output.ts';
import { ALL_MODULES, childSeconds, musicFile, renderArguments, withFolder } from './common.ts';

/** getrusage would count this process's memory too, which the child has until its exec. */
const PRINT_PEAK = `data:text/javascript,import fs from 'node:fs'; process.on('exit', () => console.log(fs.readFileSync('/proc/self/status', 'utf8')))`;

export const bench = () =>
  withFolder((folder) => {
    const cases = [3, 30].flatMap((minutes) => {
      const input = musicFile(folder, 60 * minutes);
      return [[], ['--loudness', '-11']].map((more) => ({ minutes, input, more }));
    });
    const rows = cases.map(({ minutes, input, more }) => {
      const render = [...renderArguments(input, join(folder, 'out.wav'), ALL_MODULES), ...more];
      let status;
      const seconds = childSeconds(
        () => (status = execFileSync(process.execPath, ['--import', PRINT_PEAK, inRoot('dist/bantam.js'), ...render])),
      );
      return [
        [`${minutes} minutes`, ...more].join(' '),
        seconds,
        Number(String(status).match(/VmHWM:\s+(\d+)/)[1]) * 0.001024,
      ];
    });
    printTable([['A render with the best methods', 'Processor (s)', 'Peak memory (MB)'], ...rows]);
  });
