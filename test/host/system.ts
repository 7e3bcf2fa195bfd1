// What the host's tests need of the system that the plugin runs on.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inRoot } from '../../scripts/build/paths.ts';
import { spawnWine, toWindowsPath, WINDOWS_BUILD } from '../../scripts/windows/wine.ts';

/** `npm run test:windows` runs the Windows build under Wine. */
export const UNDER_WINE = process.env.BANTAM_SYSTEM === 'windows';

/** BANTAM_BUILD names another build, such as one with a sanitizer. */
const BUILD = UNDER_WINE ? WINDOWS_BUILD : (process.env.BANTAM_BUILD ?? inRoot('build'));

export const BUNDLE = join(BUILD, 'Bantam.vst3');
export const NODE_FILE = UNDER_WINE ? 'node.exe' : 'node';

export function spawnHost(options) {
  if (!UNDER_WINE) return spawn(join(BUILD, 'test-host'), options);
  const env = { ...options.env, HOST_LOCALAPPDATA: toWindowsPath(options.env.XDG_STATE_HOME) };
  return spawnWine(join(BUILD, 'test-host.exe'), [], { ...options, env });
}

/** A path as the host spells it. */
export const hostPath = (path) => (UNDER_WINE ? toWindowsPath(path) : path);

/** A file of /proc, or nothing once its process has gone. */
export function procFile(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

/** The fields of /proc/PID/stat from the state on. */
export const statOf = (pid) => procFile(pid, 'stat').split(') ').at(-1).split(' ');

/** Wine reports a process's end a moment before Linux has lost it, and up to a second before if it was frozen. */
function lasts(pid, graceMs) {
  const exists = () => !['', 'Z', 'X'].includes(statOf(pid)[0]);
  const until = performance.now() + (UNDER_WINE ? graceMs : 0);
  while (exists() && performance.now() < until) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  return exists();
}

export const isAlive = (pid) => lasts(pid, 3000);

const processes = () => readdirSync('/proc').map(Number).filter(Boolean);

export const childrenOf = (parent) => processes().filter((pid) => Number(statOf(pid)[1]) === parent);

export const descendantsOf = (parent) => childrenOf(parent).flatMap((pid) => [pid, ...descendantsOf(pid)]);

/** To Linux, a process under Wine is not its parent's child. It does have its parent's home. */
const startedBy = (host) =>
  UNDER_WINE
    ? processes().filter((pid) => procFile(pid, 'environ').includes(`=${host.folder}\0`))
    : childrenOf(host.pid);

/** The ids of the processes that a host has started with `word` in their command lines. */
export const programsOf = (host, word) =>
  startedBy(host).filter((pid) => procFile(pid, 'cmdline').includes(word) && lasts(pid, 100));

export const enginesOf = (host) => programsOf(host, 'engine.mjs');

/** The processor time that processes have taken, in hundredths of a second. */
export const ticksOf = (pids) => pids.reduce((sum, pid) => sum + Number(statOf(pid)[11]) + Number(statOf(pid)[12]), 0);
