import { spawnSync } from 'node:child_process';
import { inRoot } from '../../scripts/build/paths.ts';

/** The built command. `node scripts/build.ts js` makes it. */
export const BANTAM = inRoot('dist/bantam.js');

/** Runs the built command to its end. `options` are spawnSync's (`cwd`, `env`, `input`); `bytes` is its raw output. */
export function bantam(args, options = {}) {
  const run = spawnSync(process.execPath, [BANTAM, ...args.map(String)], { maxBuffer: 2 ** 30, ...options });
  if (run.error) throw run.error;
  return { status: run.status, bytes: run.stdout, stdout: run.stdout.toString(), stderr: run.stderr.toString() };
}

/** The same, for a run that must succeed. */
export function bantamOk(args, options = {}) {
  const run = bantam(args, options);
  if (run.status !== 0) throw new Error(`bantam ${args.join(' ')} ended with ${run.status}: ${run.stderr}`);
  return run;
}
