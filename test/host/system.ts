// What the host's tests need of the system that the plugin runs on.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inRoot } from '../../scripts/build/paths.ts';

/** BANTAM_BUILD names another build, such as one with a sanitizer. */
const BUILD = process.env.BANTAM_BUILD ?? inRoot('build');

export const BUNDLE = join(BUILD, 'Bantam.vst3');
export const NODE_FILE = 'node';

export const spawnHost = (options) => spawn(join(BUILD, 'test-host'), options);

/** A path as the host spells it. */
export const hostPath = (path) => path;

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

export const isAlive = (pid) => !['', 'Z', 'X'].includes(statOf(pid)[0]);

export const childrenOf = (parent) =>
  readdirSync('/proc')
    .map(Number)
    .filter((pid) => pid && Number(statOf(pid)[1]) === parent);

export const descendantsOf = (parent) => childrenOf(parent).flatMap((pid) => [pid, ...descendantsOf(pid)]);

/** The process ids of a host's engines. */
export const enginesOf = (host) =>
  childrenOf(host.pid).filter((pid) => procFile(pid, 'cmdline').includes('engine.mjs'));
