// The bounds on time here are for a loaded machine.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { copyBundle } from '../host/bundle.ts';
import { enginesOf, isAlive, NODE_FILE } from '../host/system.ts';
import { peak } from '../support/analysis.ts';
import { scratchFolders } from '../support/scratch.ts';
import { concat, RATE, signal, sine, stereo } from '../support/signals.ts';
import { cut, differenceDb, expected, music, PATIENTLY, startHost, strike } from './hosts.ts';

const newFolder = scratchFolders();
const LATENCY = 4800;
/** The engine only turns the sound down, so that the level tells it from the dry signal. */
const QUIETER = { parameters: { 'bass.on': false, 'limiter.on': false, 'output.gain': -20 } };
/** Whole periods, so that it can be played again and again. It is at its peak at each end. */
const TONE = stereo(signal(LATENCY, (n) => Math.fround(0.5 * Math.cos((2 * Math.PI * 100 * n) / RATE))));

const joined = (plays) => concat(...plays.map(({ output }) => output[0]));
const steepest = (x) => peak(x.subarray(1).map((sample, n) => sample - x[n]));

/** Plays the tone in real time until the engine is heard alone. Gives every play. */
async function playUntilHeard(plugin, options = {}) {
  const plays = [];
  const heard = async () => {
    plays.push(await plugin.play(TONE, { paced: true, ...options }));
    return Math.abs(peak(plays.at(-1).output[0]) - 0.05);
  };
  await expect.poll(heard, { ...PATIENTLY, interval: 1 }).toBeLessThan(1e-6);
  return plays;
}

describe('a live host', () => {
  it.each(['SIGKILL', 'SIGSTOP'])(
    'hears the dry signal after %s, and then the engine with its settings',
    async (fault) => {
      const host = await startHost();
      const plugin = await host.open();
      const changes = Object.entries(QUIETER.parameters).map(([id, value]) => [0, id, value]);
      const before = await playUntilHeard(plugin, { changes });
      const [engine] = enginesOf(host);
      await strike(engine, fault);
      const after = await playUntilHeard(plugin);

      expect(differenceDb(cut(after[0].output, 1000), cut(TONE, 1000))).toBeLessThan(-140);
      expect(steepest(joined([before.at(-1), ...after]))).toBeLessThan(1.5 * steepest(TONE[0]));
      const waits = after[0].micros.filter((micros) => micros > 70_000);
      expect(waits.length).toBeLessThanOrEqual(2);
      // An offline host would have waited 5 s.
      expect(Math.max(...after[0].micros)).toBeLessThan(2e6);
      expect(isAlive(engine)).toBe(false);
      expect(enginesOf(host)).toHaveLength(1);
      for (const { allocations, locks, failures } of [...before, ...after]) {
        expect(Math.max(allocations, locks, failures)).toBe(0);
      }
    },
  );

  it('hears the dry signal at the right delay, with no NaN', async () => {
    const host = await startHost();
    const plugin = await host.open({ parameters: { latency: 'low' } });
    const sound = music(0.2);
    await strike(enginesOf(host)[0], 'SIGSTOP');
    const { output } = await plugin.play([sound[0].with(50, NaN), sound[1]], { inPlace: true, blocks: [100, 4000] });
    expect(differenceDb(cut(output, 288), [sound[0].with(50, 0), sound[1]])).toBeLessThan(-250);
  });

  it('hears silence instead, while a carrier is on', async () => {
    const host = await startHost();
    const plugin = await host.open({ parameters: { 'pal.on': true, 'pal.modulation': 'dsb' } }, { rate: 192000 });
    const sound = stereo(sine(1000, 0.2, 0.5, 192000));
    expect(peak((await plugin.play(sound, { offline: true })).output[0])).toBeGreaterThan(0.1);
    await strike(enginesOf(host)[0], 'SIGSTOP');
    expect(peak((await plugin.play(sound, { blocks: [8192] })).output[0].subarray(2000))).toBe(0);
  });
});

describe('an offline render', () => {
  const sound = music(2.5);
  const SPLIT = 1.7 * RATE + 13;

  it('waits for a frozen engine', async () => {
    const host = await startHost();
    const plugin = await host.open(undefined, { offline: true });
    const [engine] = enginesOf(host);
    await strike(engine, 'SIGSTOP');
    const playing = plugin.play(sound);
    await sleep(700);
    process.kill(engine, 'SIGCONT');
    expect(differenceDb((await playing).output, expected(sound))).toBeLessThan(-120);
    expect(enginesOf(host)).toEqual([engine]);
  });

  it.each(['SIGKILL', 'SIGSTOP'])('has no gap where %s cost it an engine', async (fault) => {
    const host = await startHost();
    const plugin = await host.open();
    await plugin.play(cut(sound, 0, SPLIT), { offline: true });
    await strike(enginesOf(host)[0], fault);
    const { output, failures } = await plugin.play(cut(sound, SPLIT), { offline: true });
    expect(failures).toBe(0);
    expect(differenceDb(output, cut(expected(sound), SPLIT))).toBeLessThan(-60);
  });

  it('fails, in silence and with a reason, when no engine will start again', async () => {
    const bundle = copyBundle(newFolder());
    const host = await startHost({ bundle });
    const plugin = await host.open(undefined, { offline: true });
    rmSync(join(bundle, 'Contents/Resources/runtime/bridge.node'));
    process.kill(enginesOf(host)[0], 'SIGKILL');
    const { output, failures, micros } = await plugin.play(music(0.3));
    expect([failures, peak(output[0])]).toEqual([micros.length, 0]);
    await expect.poll(() => host.log).toMatch(/bridge\.node[^]*offline renders fail/);
  });
});

describe('an engine whose warm-up fails', () => {
  it.each([
    ['throws', 'throw new Error("no such flag")'],
    ['ends its process', 'process.kill(process.pid, "SIGKILL")'],
  ])('is followed by one that plays without, if it %s', async (_, fault) => {
    const broken = (script) => script.replace(/function compileAhead\(.*?\)\{/, `$&${fault};`);
    const host = await startHost({ bundle: copyBundle(newFolder(), { 'audio.cjs': broken }) });
    const plugin = await host.open(undefined, { offline: true });
    const sound = music(0.3);
    expect(differenceDb((await plugin.play(sound)).output, expected(sound))).toBeLessThan(-120);
    await expect.poll(() => host.log).toMatch('the warm-up has failed');
  });

  it('keeps the next one through a change of rate, which warms up on code that has run', async () => {
    const once = `const fs = require('node:fs'), mark = __filename + '.failed';
      if (!fs.existsSync(mark)) throw (fs.writeFileSync(mark, ''), new Error('no such flag'));`;
    const broken = (script) => script.replace(/function compileAhead\(.*?\)\{/, `$&${once}`);
    const host = await startHost({ bundle: copyBundle(newFolder(), { 'audio.cjs': broken }) });
    const plugin = await host.open(undefined, { offline: true });
    await plugin.play(music(0.3));
    const engines = enginesOf(host);
    await plugin.activate(false);
    await plugin.setUp({ rate: 44100 });
    await plugin.activate();
    await plugin.play(music(5), { changes: [[0, 'treble.on', true]] });
    expect(enginesOf(host)).toEqual(engines);
    await expect.poll(() => host.log).toMatch('the warm-up has failed');
  });
});

describe('an engine that cannot start', () => {
  it.each([
    [NODE_FILE, null, /cannot start .*node/],
    ['engine.mjs', 'throw new Error("half a file")', /half a file[^]*exited with status 1/],
    ['bridge.node', 'not a library', /engine: audio: .*bridge\.node/],
    ['audio.cjs', (text) => text.replaceAll('limiter.release', 'limiter.decay'), /another version .*restart the host/],
  ])('fails the activation and logs why, with a bad %s', async (file, text, reason) => {
    const host = await startHost({ bundle: copyBundle(newFolder(), { [file]: text }) });
    const plugin = await host.create();
    await plugin.setUp();
    expect([await plugin.activate(), await plugin.activate()]).toEqual([false, false]);
    await expect.poll(() => host.log).toMatch(reason);
    expect(readFileSync(join(host.folder, 'bantam/plugin.log'), 'utf8')).toMatch(reason);
    expect(enginesOf(host)).toEqual([]);
    const { output, failures } = await plugin.play(music(0.001));
    expect([failures, peak(output[0])]).toEqual([1, 0]);
  });
});
