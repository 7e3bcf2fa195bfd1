// Usage: package.ts [FOLDER]. Packs what the build has made into a release archive in FOLDER, or else in build/.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { contentsOf, writeRelease } from '../cli/install/release.ts';
import manifest from '../package.json' with { type: 'json' };
import { inRoot } from './build/paths.ts';
import { writeLicences, writePresets } from './package/contents.ts';

const name = `bantam-${manifest.version}-linux-x64`;
const output = resolve(process.argv[2] ?? inRoot('build'));
mkdirSync(output, { recursive: true });
const stage = mkdtempSync(join(output, '.package-'));
try {
  const release = join(stage, name);
  writeRelease(contentsOf(inRoot()), release);
  writePresets(join(release, 'presets'));
  writeLicences(release);
  copyFileSync(inRoot('docs/install.md'), join(release, 'INSTALL.md'));
  const archive = `${name}.tar.gz`;
  const anonymous = ['--owner=0', '--group=0', '--numeric-owner', '--mode=go+rX', '--sort=name'];
  execFileSync('tar', ['-czf', archive, ...anonymous, name], { cwd: stage });
  renameSync(join(stage, archive), join(output, archive));
  console.log(join(output, archive));
} finally {
  rmSync(stage, { recursive: true, force: true });
}
