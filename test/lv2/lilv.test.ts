// The bundle in hosts that are built on lilv: its own tools, and ffmpeg.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { toPipeWire } from '../../cli/preset/pipewire.ts';
import { PARAMETERS } from '../../dsp/parameters/table.ts';
import { portValues } from '../../plugin/lv2.ts';
import { FACTORY_PRESETS, findFactoryPreset } from '../../presets/factory.ts';
import { toPreset } from '../../presets/format.ts';
import { LAPTOP_CURVE } from '../dsp/loudspeaker/curves.ts';
import hostIds from '../fixtures/host-ids.json' with { type: 'json' };
import { enginesOf } from '../host/system.ts';
import { cut, differenceDb, music, PATIENTLY } from '../native/hosts.ts';
import { decode, encode } from '../support/ffmpeg.ts';
import { scratchFolders } from '../support/scratch.ts';
import { LV2_BUNDLE, rendered, userIn } from './hosts.ts';

const newFolder = scratchFolders();
const plugins = newFolder();
symlinkSync(LV2_BUNDLE, join(plugins, 'bantam.lv2'));
const home = newFolder();
const env = userIn(home, { LV2_PATH: `${plugins}:/usr/lib/lv2` });
const [INPUT, OUTPUT] = ['in.wav', 'out.wav'].map((name) => join(home, name));
const run = (program, ...words) => execFileSync(program, words.map(String), { env, encoding: 'utf8', stdio: 'pipe' });

function ffmpegWords(variant, controls, input = ['-i', INPUT]) {
  const filter = `lv2=p='urn\\:bantam\\:${variant}':c=${controls.map((pair) => pair.join('=')).join('|')}`;
  return ['-v', 'error', '-y', ...input, '-af', filter, '-c:a', 'pcm_f32le', OUTPUT];
}

/** How far the file that a host wrote is from a render, which has no latency. */
const distanceDb = (wanted, latency) =>
  differenceDb(cut(decode(OUTPUT, { channels: wanted.length }), latency), cut(wanted, 0, -latency));

it('passes lv2_validate', () => {
  const files = readdirSync(LV2_BUNDLE).filter((name) => name.endsWith('.ttl'));
  const { stdout, stderr } = spawnSync('lv2_validate', files, { cwd: LV2_BUNDLE, encoding: 'utf8' });
  expect(stdout + stderr).toMatch(/^Found 0 errors among \d+ files/m);
});

it.each(['stereo', 'mono'])('describes urn:bantam:%s with its latency, editor and presets', (variant) => {
  const info = run('lv2info', `urn:bantam:${variant}`);
  expect(info).toMatch(/Has latency: +yes/);
  expect(info).toMatch('ui#X11UI');
  for (const { preset } of FACTORY_PRESETS) expect(info).toContain(preset.name);
  const symbols = [...info.matchAll(/Symbol: +(\S+)/g)].map(([, symbol]) => symbol);
  expect(new Set(symbols).size).toBe(symbols.length);
  for (const { id } of PARAMETERS) expect(symbols).toContain(id === 'bypass' ? 'enabled' : id.replace('.', '_'));
});

it.each(['stereo', 'mono'])('gives each released port of urn:bantam:%s its index, symbol and range', (variant) => {
  const ports = run('lv2info', `urn:bantam:${variant}`)
    .split(/^\tPort \d+:$/m)
    .slice(1)
    .map((port) => [
      /Symbol: +(\S+)/.exec(port)[1],
      ...[...port.matchAll(/(?:Minimum|Maximum): +(\S+)/g)].map(([, limit]) => Number(limit)),
    ]);
  // A new port goes at the end of PORT_ORDER, and of the fixture's `later`.
  expect(ports).toEqual([...hostIds.lv2.controls, ...hostIds.lv2[variant], ...hostIds.lv2.later]);
});

it.each([
  ['stereo', 'laptop-small', 2],
  ['mono', 'telephone', 1],
])('ffmpeg plays %s with the values of %s as `bantam render` does', (variant, name, channels) => {
  const sound = music(1.5, channels);
  encode(INPUT, sound);
  run('ffmpeg', ...ffmpegWords(variant, portValues(findFactoryPreset(name))));
  expect(distanceDb(rendered(home, sound, name), 4800)).toBeLessThan(-120);
});

it.each(['response', 'correction'])("the ports of a PipeWire export carry a preset's %s", (kind) => {
  const preset = { version: 2, name: 'Mine', parameters: { 'correction.on': true } };
  const curved = { ...preset, loudspeaker: { [kind]: { points: LAPTOP_CURVE } } };
  const exported = [...toPipeWire(toPreset(curved)).matchAll(/^ +(\w+) = (-?[\d.]+)$/gm)].map((match) =>
    match.slice(1),
  );
  const sound = music(1);
  encode(INPUT, sound);
  run('ffmpeg', ...ffmpegWords('stereo', [...exported, ['freewheel', 1]]));
  expect(distanceDb(rendered(home, sound, curved, '--set', 'latency=low'), 288)).toBeLessThan(-50);
  expect(distanceDb(rendered(home, sound, preset, '--set', 'latency=low'), 288)).toBeGreaterThan(-15);
});

it('lv2apply, which runs a frame at a time, does too', () => {
  const sound = music(0.2);
  encode(INPUT, sound);
  run('lv2apply', '-i', INPUT, '-o', OUTPUT, '-c', 'latency', 1, '-c', 'bass_gain', 2.7, 'urn:bantam:stereo');
  const wanted = rendered(home, sound, 'default', '--set', 'latency=low', '--set', 'bass.gain=2.7');
  expect(distanceDb(wanted, 288)).toBeLessThan(-120);
});

it('is a plain delay while it is not enabled, whatever the other ports hold', () => {
  const sound = music(0.5);
  encode(INPUT, sound);
  const controls = {
    enabled: 0,
    bass_generator: 99,
    speaker_cutoff: 'nan',
    output_gain: '-inf',
    box_q: 'inf',
    curve_kind: 1,
    curve_320: 'inf',
    curve_640: 'nan',
  };
  run('ffmpeg', ...ffmpegWords('stereo', Object.entries(controls)));
  expect(distanceDb(sound, 4800)).toBeLessThan(-140);
});

it('makes ffmpeg wait for an engine that is held up, though ffmpeg never says that it is offline', async () => {
  const sound = music(4);
  encode(INPUT, sound);
  const host = spawn('ffmpeg', ffmpegWords('stereo', [['enabled', 1]], ['-re', '-i', INPUT]), { env });
  const ended = once(host, 'exit');
  await expect.poll(() => enginesOf(host), PATIENTLY).toHaveLength(1);
  const [engine] = enginesOf(host);
  const signal = (name) => enginesOf(host).includes(engine) && process.kill(engine, name);
  while (signal('SIGSTOP')) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    signal('SIGCONT');
    await new Promise((resolve) => setTimeout(resolve, 600));
  }
  expect(await ended).toEqual([0, null]);
  expect(distanceDb(rendered(home, sound, 'default'), 4800)).toBeLessThan(-120);
});

it('refuses to load without its runtime, and says why', () => {
  const folder = newFolder();
  cpSync(LV2_BUNDLE, join(folder, 'bantam.lv2'), { recursive: true, filter: (path) => !path.endsWith('/runtime') });
  encode(INPUT, music(0.1));
  const words = ffmpegWords('stereo', [['enabled', 1]]);
  const { status, stderr } = spawnSync('ffmpeg', words, { env: { ...env, LV2_PATH: folder }, encoding: 'utf8' });
  expect(status).not.toBe(0);
  expect(stderr).toMatch(/there is no Node in .*bantam install/);
});
