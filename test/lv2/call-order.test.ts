import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolders } from '../support/scratch.ts';
import { BUILD, LV2_BUNDLE } from './hosts.ts';

const newFolder = scratchFolders();
/** Others can be tried with BANTAM_SEED. */
const seed = process.env.BANTAM_SEED ?? '1';

it(`plays on after calls in random order from two threads, with seed ${seed}`, () => {
  const options = { env: { ...process.env, XDG_STATE_HOME: newFolder() }, encoding: 'utf8', stdio: 'pipe' };
  expect(execFileSync(join(BUILD, 'lv2-shuffle'), [join(LV2_BUNDLE, 'bantam.so'), seed, '400'], options)).toBe(
    '0.25\n',
  );
});
