import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { inRoot } from '../build/paths.ts';
import { linkFile, linkFolder } from '../build/runtime.ts';
import { writeLicences, writePresets } from '../package/contents.ts';
import { WINDOWS_BUILD } from './wine.ts';

/** The command's scripts go inside the bundle, where bantam.exe looks for them and for Node. */
function writeRelease(release: string): void {
  linkFolder(join(WINDOWS_BUILD, 'Bantam.vst3'), join(release, 'Bantam.vst3'));
  linkFile(join(WINDOWS_BUILD, 'bantam.exe'), join(release, 'bantam.exe'));
  const command = join(release, 'Bantam.vst3/Contents/Resources/runtime/command');
  linkFolder(inRoot('dist'), join(command, 'dist'));
  for (const library of ['lib', 'types']) rmSync(join(command, 'dist', library), { recursive: true, force: true });
  copyFileSync(inRoot('package.json'), join(command, 'package.json'));
  writePresets(join(release, 'presets'));
  writeLicences(release);
  copyFileSync(inRoot('LICENSE'), join(release, 'LICENSE.txt'));
  copyFileSync(inRoot('docs/install.md'), join(release, 'INSTALL.md'));
}

/** Packs what `buildWindows` has made into a zip in the folder `output`, and gives its path. */
export function packWindows(output: string): string {
  const name = `bantam-${manifest.version}-windows-x64`;
  const archive = `${name}.zip`;
  mkdirSync(output, { recursive: true });
  const stage = mkdtempSync(join(output, '.package-'));
  try {
    writeRelease(join(stage, name));
    execFileSync('zip', ['--quiet', '--recurse-paths', '-X', archive, name], { cwd: stage });
    renameSync(join(stage, archive), join(output, archive));
    return join(output, archive);
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
