// Wine, in a prefix of the project's own.
import { spawn, spawnSync, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { inRoot } from '../build/paths.ts';

export const WINDOWS_BUILD = inRoot('build/windows');
export const PREFIX = inRoot('build/wine');

/** Wine downloads neither Mono nor Gecko, and adds nothing to the user's menus. */
const WINE_ENV = {
  WINEPREFIX: PREFIX,
  WINEARCH: 'win64',
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe,winedbg.exe=',
  // Wine reads the names of files in the locale's encoding.
  LC_ALL: 'C.UTF-8',
};

export const toWindowsPath = (path: string): string => `Z:${path.replaceAll('/', '\\')}`;

/** Starts a Windows program. `options.env` may have a PATH that does not lead to Wine. */
export function spawnWine(program: string, words: string[], options: SpawnOptions = {}): ChildProcess {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const wine = folders.map((folder) => join(folder, 'wine')).find((file) => existsSync(file)) ?? 'wine';
  return spawn(wine, [program, ...words], {
    ...options,
    env: { WINEDEBUG: '-all', ...(options.env ?? process.env), ...WINE_ENV },
  });
}

/** With no pipes, because Wine's services would inherit them and hold them open. */
function run(program: string, words: string[]): void {
  const { status, error } = spawnSync(program, words, { env: { ...process.env, ...WINE_ENV }, stdio: 'ignore' });
  if (status !== 0) throw new Error(`${program} ${words.join(' ')} failed: ${error?.message ?? `status ${status}`}`);
}

/** Ends every process of the prefix, and no other. */
export function stopWine(): void {
  for (const option of ['--kill', '--wait'])
    spawnSync('wineserver', [option], { env: { ...process.env, ...WINE_ENV }, stdio: 'ignore' });
}

export function startWine(): void {
  const stamp = join(PREFIX, 'ready');
  stopWine();
  if (!existsSync(stamp)) rmSync(PREFIX, { recursive: true, force: true });
  mkdirSync(PREFIX, { recursive: true });
  // It stays between programs, and goes by itself after a minute without any, should stopWine never be called.
  run('wineserver', ['--persistent=60']);
  run('wine', ['winecfg', '-v', 'win10']);
  writeFileSync(stamp, '');
}
