// The source that the GPL asks to go with the VST3 binaries.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { inRoot } from './paths.ts';

/** Named one by one, because an unpacked copy has no git to ask, and a checkout may hold its owner's other files. */
const PROJECT = [
  ...['cli', 'codecs', 'docs', 'dsp', 'native', 'plugin', 'presets', 'protocol', 'scripts', 'studio', 'test', 'ui'],
  ...['CMakeLists.txt', 'LICENSE', 'README.md', 'package.json', 'package-lock.json', 'tsconfig.json'],
  ...['.clang-format', '.gitignore', '.prettierignore', '.prettierrc.json', 'eslint.config.js', 'vitest.config.js'],
];

/** The same source gives the same bytes, so that `bantam install` knows a release that it has already. */
const REPEATABLE = ['--owner=0', '--group=0', '--numeric-owner', '--mode=go=rX', '--sort=name', '--mtime=2000-01-01Z'];

/** Packs the project, and the headers of Steinberg and of JSON for Modern C++ that CMake used in the folder `work`. */
export function packSource(archive: string, work: string): void {
  const cache = join(work, 'CMakeCache.txt');
  const folderOf = (variable: string): string => {
    const folder = new RegExp(`^${variable}:\\w+=(.+)$`, 'm').exec(readFileSync(cache, 'utf8'))?.[1];
    if (!folder)
      throw new Error(`${cache} does not name ${variable}, so its headers cannot go into the source archive`);
    return folder;
  };
  const headers = [join(folderOf('VST3_SDK_DIR'), 'pluginterfaces'), folderOf('JSON_HEADERS')];
  execFileSync('tar', [
    ...['-czf', archive, '--dereference', '--hard-dereference', '--exclude=*.generated.*', ...REPEATABLE],
    ...headers.map((folder) => `--transform=s,^${basename(folder)},third-party/&,`),
    `--transform=s,^,bantam-${manifest.version}-source/,`,
    ...['-C', inRoot(), ...PROJECT],
    ...headers.flatMap((folder) => ['-C', dirname(folder), basename(folder)]),
  ]);
}
