// Both formats in a host that is made of JUCE's classes (juce.cpp), as many DAWs are.
import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { EDITOR_SIZE } from '../../plugin/editor/instance.ts';
import { LV2_URI } from '../../plugin/lv2.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { normalised } from '../host/host.ts';
import { BUNDLE } from '../host/system.ts';
import { LV2_BUNDLE, userIn } from '../lv2/hosts.ts';
import { differenceDb, expected, music, PATIENTLY } from '../native/hosts.ts';
import { Screen } from '../native/screen.ts';
import { scratchFolders } from '../support/scratch.ts';
import { concat } from '../support/signals.ts';

const WORK = inRoot('build/juce');
const newFolder = scratchFolders();
const SOUND = music(0.5);
const QUIETER = ['set', 'Output Gain', normalised('output.gain', -12)];
const AUDITION = ['set', 'Audition Loudspeaker', 1];

let screen;
beforeAll(async () => {
  execFileSync('cmake', ['-S', import.meta.dirname, '-B', WORK]);
  execFileSync('cmake', ['--build', WORK, '--parallel', String(availableParallelism())]);
  screen = await Screen.start();
  // JUCE counts on a window manager to have made these atoms.
  for (const atom of ['WM_PROTOCOLS', 'WM_STATE', '_NET_FRAME_EXTENTS', '_NET_WM_STATE', '_NET_WM_WINDOW_TYPE'])
    screen.run('xprop', '-root', '-f', atom, '8s', '-set', atom, '');
});
afterAll(() => screen?.close());

/** Gives the numbers that the steps print, and the output of the step `play`, which plays SOUND. */
async function host(plugin, ...steps) {
  const home = newFolder();
  const file = join(home, 'audio.f32');
  mkdirSync(join(home, '.lv2'));
  symlinkSync(LV2_BUNDLE, join(home, '.lv2/bantam.lv2'));
  writeFileSync(file, Float32Array.from(concat(...SOUND)));
  const words = [plugin, ...steps.flat().flatMap((step) => (step === 'play' ? [step, file] : [String(step)]))];
  const env = userIn(home, { ...screen.env, LV2_PATH: join(home, '.lv2') });
  const { stdout: text } = await promisify(execFile)(join(WORK, 'juce-host'), words, { env, timeout: 150_000 });
  const samples = Float64Array.from(new Float32Array(Uint8Array.from(readFileSync(file)).buffer));
  const output = [samples.subarray(0, SOUND[0].length), samples.subarray(SOUND[0].length)];
  return { printed: text.split('\n').filter(Boolean).map(Number), output };
}

describe.each([
  ['VST3', BUNDLE],
  ['LV2', LV2_URI.stereo],
])('JUCE with the %s plugin', (_, plugin) => {
  it('renders what the chain does, with no audition, and knows the latency', async () => {
    const { output, printed } = await host(plugin, 'offline', 'prepare', QUIETER, AUDITION, 'play', 'latency');
    expect(differenceDb(output, expected(SOUND, { parameters: { 'output.gain': -12 } }))).toBeLessThan(-120);
    expect(printed).toEqual([4800]);
  });

  it('auditions again after an offline render', async () => {
    const { output } = await host(plugin, 'offline', 'prepare', AUDITION, 'live', 'play');
    expect(differenceDb(output, expected(SOUND))).toBeGreaterThan(-40);
  });

  it('restores a parameter from the state', async () => {
    const { printed } = await host(plugin, 'prepare', QUIETER, 'play', 'reopen', 'get', 'Output Gain');
    expect(printed).toEqual([QUIETER[2]]);
  });

  it('resizes the editor, which opens with that size in the next session', async () => {
    const { printed } = await host(plugin, 'edit', 'resize', 1100, 660, 'reopen', 'edit');
    // JUCE 7 passes sizes on to a VST3 editor, but never marks one as resizable.
    const resizable = Number(plugin !== BUNDLE);
    expect(printed).toEqual([resizable, EDITOR_SIZE.default.width, EDITOR_SIZE.default.height, resizable, 1100, 660]);
  });

  it('saves an edit in the editor that no block has followed', async () => {
    const done = join(newFolder(), 'done');
    const hosting = host(plugin, 'edit', 'await', done, 'reopen', 'offline', 'prepare', 'play');
    const bypass = { x: EDITOR_SIZE.default.width - 50, y: 24 };
    const picture = () => screen.grab({ left: bypass.x - 30, top: 12, width: 60, height: 24 });
    await expect.poll(() => new Set(picture()).size, PATIENTLY).toBeGreaterThan(30);
    screen.click(bypass);
    const yellow = Buffer.from('ffd75e', 'hex');
    await expect.poll(() => picture().includes(yellow), PATIENTLY).toBe(true);
    writeFileSync(done, '');
    expect(differenceDb((await hosting).output, expected(SOUND, { parameters: { bypass: true } }))).toBeLessThan(-120);
  });
});

// As LV2 this is lost, with any plugin: JUCE passes a value to its port, and so to the state, only with a block.
it('JUCE saves a VST3 parameter that is set after the last block', async () => {
  const { printed } = await host(BUNDLE, 'prepare', 'play', QUIETER, 'reopen', 'get', 'Output Gain');
  expect(printed).toEqual([QUIETER[2]]);
});
