// A real PipeWire and WirePlumber, in a runtime folder of their own, with no sound card and no session bus.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { userIn } from '../lv2/hosts.ts';
import { PATIENTLY } from '../native/hosts.ts';

/** In place of the script that has WirePlumber take the sound cards and cameras. Idle nodes are suspended as usual. */
const DEVICES = '.config/wireplumber/main.lua.d/90-enable-all.lua';
const NO_DEVICES = 'load_module("metadata") device_defaults.enable() load_script("suspend-node.lua")';

const SERVER = `
context.properties = {
  core.daemon = true core.name = pipewire-0 support.dbus = false
  default.clock.quantum = 4096 default.clock.min-quantum = 4096 default.clock.max-quantum = 4096
}
context.spa-libs = { audio.convert.* = audioconvert/libspa-audioconvert support.* = support/libspa-support }
context.modules = [
  ${'protocol-native metadata spa-node-factory client-node access adapter link-factory session-manager'
    .split(' ')
    .map((name) => `{ name = libpipewire-module-${name} }`)
    .join('\n')}
]
context.objects = [
  { factory = spa-node-factory args = { factory.name = support.node.driver node.name = clock priority.driver = 1 } }
  { factory = adapter args = {
    factory.name = support.null-audio-sink node.name = loudspeakers media.class = Audio/Sink
    audio.position = [ FL FR ] priority.session = 1000
  } }
]`;

/** Runs them for the user at `home` until the test ends. `start` and `ask` run that user's programs. */
export async function startPipeWire(home) {
  const env = userIn(home, { XDG_RUNTIME_DIR: home, DBUS_SESSION_BUS_ADDRESS: 'disabled:' });
  env.DBUS_SYSTEM_BUS_ADDRESS = env.DBUS_SESSION_BUS_ADDRESS;
  const start = (program, ...words) => {
    const child = spawn(program, words, { env, cwd: home, stdio: ['ignore', 'ignore', 'ignore'] });
    const ended = once(child, 'exit');
    const stop = () => (child.kill(), ended);
    onTestFinished(stop);
    return { pid: child.pid, ended, stop };
  };
  const ask = (program, ...words) => execFileSync(program, words, { env, encoding: 'utf8', stdio: 'pipe' });
  mkdirSync(join(home, dirname(DEVICES)), { recursive: true });
  writeFileSync(join(home, DEVICES), NO_DEVICES);
  writeFileSync(join(home, 'server.conf'), SERVER);
  start('pipewire', '-c', join(home, 'server.conf'));
  await expect.poll(() => ask('pw-dump'), PATIENTLY).toMatch('loudspeakers');
  for (const part of ['main.conf', 'policy.conf']) start('wireplumber', '-c', part);
  return { env, start, ask };
}
