import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { differenceDb, music } from '../native/hosts.ts';
import { rendered } from '../lv2/hosts.ts';
import { decode } from '../support/ffmpeg.ts';

/** Runs a program to its end; `options` are spawnSync's. */
export const run = (words, options) => spawnSync(words[0], words.slice(1), { encoding: 'utf8', ...options });

/** The same, for one that must succeed. Gives what it prints. */
export function runOk(words, options) {
  const { status, stdout, stderr, error } = run(words, options);
  if (status !== 0) throw new Error(`${words.join(' ')} ended with ${status}: ${error ?? stdout + stderr}`);
  return stdout;
}

/** The installed `command` renders what the checkout's does, and into FLAC, whose encoder is a file of its own. */
export function expectToRender(command, options) {
  const wanted = rendered(options.cwd, music(0.3), 'default');
  runOk([...command, 'render', 'dry.wav', '-o', 'wet.flac', '--format', 's24'], options);
  expect(differenceDb(decode(join(options.cwd, 'wet.flac')), wanted)).toBeLessThan(-120);
}

/** The doctor's verdict on each subject. */
export const verdicts = (command, options) =>
  Object.fromEntries(
    JSON.parse(run([...command, 'doctor', '--json'], options).stdout).map((f) => [f.subject, f.verdict]),
  );
