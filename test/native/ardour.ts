import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { copyBundle } from '../host/bundle.ts';

/** Sets up Ardour in an empty home, with the bundle installed and scanned. Gives the environment for its programs. */
export const installInArdour = (home) => scanInArdour(home, copyBundle(join(home, '.vst3')));

/** The same, for a bundle that is installed already. */
export function scanInArdour(home, bundle) {
  const env = { ...process.env, HOME: home };
  for (const kind of ['CONFIG', 'CACHE', 'STATE', 'DATA']) mkdirSync((env[`XDG_${kind}_HOME`] = join(home, kind)));
  const files = execFileSync('dpkg', ['-L', 'ardour'], { encoding: 'utf8' }).split('\n');
  const scanner = files.find((file) => file.endsWith('/ardour-vst3-scanner'));
  const scan = execFileSync(scanner, ['-f', bundle], {
    env: { ...env, LD_LIBRARY_PATH: dirname(scanner) },
    encoding: 'utf8',
  });
  // Ardour trusts a scan only if it is at least a second newer than the module.
  const later = new Date(Date.now() + 5000);
  for (const file of readdirSync(env.XDG_CACHE_HOME, { recursive: true }))
    utimesSync(join(env.XDG_CACHE_HOME, file), later, later);
  return { env, scan };
}

/** Runs a script in Ardour's engine, with no display and no sound card. Gives what it prints. */
export function runLua(env, script) {
  const file = join(env.HOME, 'script.lua');
  writeFileSync(file, `AudioEngine:set_backend ("None (Dummy)", "", "")\n${script}`);
  // With its own SIMD routines, Ardour 7 corrupts its heap in some exports, also in a session without Bantam.
  const withoutSimd = { ...env, ARDOUR_FPU_FLAGS: '0' };
  return execFileSync('ardour7-lua', [file], { env: withoutSimd, encoding: 'utf8', timeout: 150_000, stdio: 'pipe' });
}
