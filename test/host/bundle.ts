import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { linkFolder } from '../../scripts/build/runtime.ts';
import { BUNDLE } from './system.ts';

/**
 * A copy of the bundle in `folder`. `replaced` maps files of its runtime to their new text, to a function that makes it
 * from the old, or to null for none.
 */
export function copyBundle(folder, replaced = {}) {
  const bundle = join(folder, 'Bantam.vst3');
  linkFolder(BUNDLE, bundle);
  for (const [name, change] of Object.entries(replaced)) {
    const file = join(bundle, 'Contents/Resources/runtime', name);
    const text = typeof change === 'function' ? change(readFileSync(file, 'utf8')) : change;
    // The copy is a link, so writing to it would change the build.
    rmSync(file, { force: true });
    if (text === null) continue;
    writeFileSync(file, text);
    chmodSync(file, 0o755);
  }
  return bundle;
}
