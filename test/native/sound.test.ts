import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Chain } from '../../dsp/chain/chain.ts';
import { latencyFrames } from '../../dsp/chain/latency.ts';
import { FLAT_PARAMETERS } from '../../dsp/parameters/settings.ts';
import { findParameter, PARAMETERS } from '../../dsp/parameters/table.ts';
import { settingsOf } from '../../presets/format.ts';
import { bantamOk } from '../cli/bantam.ts';
import { lag, peak } from '../support/analysis.ts';
import { decode, encode } from '../support/ffmpeg.ts';
import { concat, noise, random, RATE } from '../support/signals.ts';
import { cut, differenceDb, expected, music, SMALL_DRIVER, startHost } from './hosts.ts';

const next = random(7);
const RANDOM_BLOCKS = [0, 1, 8192, ...Array.from({ length: 40 }, () => Math.floor(3000 * next() ** 3))];
const EVERYTHING = { 'treble.on': true, 'widen.on': true, 'bass.gain': 3, 'speaker.cutoff': 220 };

/** The chain's output when each [frame, id, value] is set at its very frame. */
function automated(sound, changes) {
  const chain = new Chain({ rateHz: RATE, channels: sound.length });
  const output = sound.map((x) => x.slice());
  const parameters = {};
  let at = 0;
  for (const [frame, id, value] of changes) {
    chain.process(output, output, frame - at, at);
    chain.load({ parameters: Object.assign(parameters, { [id]: value }) });
    at = frame;
  }
  chain.process(output, output, sound[0].length - at, at);
  return output;
}

describe('the sound of the bundle', () => {
  it.each([{}, EVERYTHING])('equals `bantam render` offline, at random block sizes, with %j', async (parameters) => {
    const host = await startHost();
    const [input, output] = ['in.wav', 'out.wav'].map((name) => join(host.folder, name));
    const sound = music(1.5);
    encode(input, sound);
    const sets = Object.entries(parameters).flatMap(([id, value]) => ['--set', `${id}=${value}`]);
    await bantamOk(['render', input, '-o', output, '--format', 'f32', ...sets]);

    const plugin = await host.open(sets.length ? { parameters } : undefined, { offline: true });
    const { latency } = await plugin.describe();
    const padded = sound.map((x) => concat(x, new Float64Array(latency)));
    const played = await plugin.play(padded, { blocks: RANDOM_BLOCKS });
    expect(differenceDb(cut(played.output, latency), decode(output))).toBeLessThan(-120);
    expect(differenceDb(cut(played.output, latency), sound)).toBeGreaterThan(-30);
  });

  it('follows one instance through rates, buses and sample sizes, each time from silence', async () => {
    const plugin = await (await startHost()).create();
    await plugin.setState({ parameters: EVERYTHING });
    for (const { inPlace, ...setup } of [
      { rate: 44100, inputs: 1, outputs: 1, bits: 32, inPlace: true },
      { rate: 96000, inputs: 1, outputs: 2, bits: 64, inPlace: true },
      { rate: 96000, inputs: 2, outputs: 2, bits: 32, inPlace: true },
      { rate: 8000, inputs: 2, outputs: 2, bits: 64, inPlace: false },
    ]) {
      expect(await plugin.setUp({ ...setup, offline: true })).toBe(true);
      expect(await plugin.activate()).toBe(true);
      const sound = music(0.4, setup.inputs, setup.rate);
      const { output } = await plugin.play(sound, { blocks: RANDOM_BLOCKS, inPlace });
      const wanted = expected([sound[0], sound.at(-1)].slice(0, setup.outputs), { parameters: EVERYTHING }, setup.rate);
      expect(differenceDb(output, wanted)).toBeLessThan(setup.bits === 64 ? -250 : -130);
      await plugin.activate(false);
    }
  });

  it('refuses buses and rates that it cannot play', async () => {
    const host = await startHost();
    const plugin = await host.create();
    for (const setup of [{ outputs: 6 }, { inputs: 2, outputs: 1 }, { rate: 4000 }]) {
      expect(await plugin.setUp(setup)).toBe(false);
    }
    // Some hosts go on regardless.
    expect(await plugin.activate()).toBe(true);
    await expect.poll(() => host.log).toMatch('not processed at 4000 Hz');
    const sound = music(0.1);
    expect(differenceDb(cut((await plugin.play(sound)).output, 400), sound)).toBeLessThan(-250);
    expect((await plugin.play(sound, { offline: true })).failures).toBeGreaterThan(0);
  });

  it.each(['full', 'low'])(
    'is late by just what it reports at latency=%s, and ends within its tail',
    async (latency) => {
      const plugin = await (await startHost()).open({ parameters: { ...FLAT_PARAMETERS, latency } }, { offline: true });
      const reported = await plugin.describe();
      const sound = [noise(0.3), noise(0.3)];
      expect(reported.latency).toBe(latencyFrames(RATE, latency === 'low'));
      expect(lag(sound[0], (await plugin.play(sound)).output[0])).toBe(reported.latency);

      await plugin.setState({ parameters: { ...EVERYTHING, latency } });
      const { output } = await plugin.play(music(0.5).map((x) => concat(x, new Float64Array(reported.tail + 1000))));
      expect(peak(output[0].subarray(-1000))).toBeLessThan(1e-6);
    },
  );

  it('applies jumps of automation at their very frames, however dense, and bypasses in time', async () => {
    const plugin = await (await startHost()).open(undefined, { offline: true, bits: 64 });
    const dense = Array.from({ length: 3000 }, (_, n) => [
      9000 + (n >> 1),
      n % 2 ? 'bass.gain' : 'output.gain',
      (n % 7) - 6,
    ]);
    const jumps = [[1234, 'output.gain', -12], [1234, 'widen.on', true], [5001, 'speaker.cutoff', 90], ...dense];
    jumps.push([20001, 'bypass', true]);
    // In VST3, a number's jump is two points.
    const holds = [
      [1233, 'output.gain', 0],
      [5000, 'speaker.cutoff', 300],
      [8999, 'output.gain', -12],
    ];
    holds.push([8999, 'bass.gain', findParameter('bass.gain').default]);
    const changes = [...holds, ...jumps].sort(([a], [b]) => a - b);
    const sound = music(0.8);
    const { output } = await plugin.play(sound, { blocks: [4096, 333], changes });
    expect(differenceDb(output, automated(sound, jumps))).toBeLessThan(-140);
    const { latency } = await plugin.describe();
    expect(differenceDb(cut(output, 30000), cut(sound, 30000 - latency))).toBeLessThan(-250);
  });

  it('has a loudspeaker in effect from the first offline block after it is restored', async () => {
    const plugin = await (await startHost()).open(undefined, { offline: true });
    const settings = settingsOf(SMALL_DRIVER);
    const sound = music(0.5).map((x) => x.map((sample) => 4 * sample));
    await plugin.setState({ parameters: settings.parameters, preset: SMALL_DRIVER });
    const { output } = await plugin.play(sound);
    expect(differenceDb(output, expected(sound, settings))).toBeLessThan(-120);
    expect(differenceDb(output, expected(sound, { parameters: settings.parameters }))).toBeGreaterThan(-60);
  });

  it('keeps audition out of offline blocks, also when the host turns offline while playing', async () => {
    const auditions = PARAMETERS.filter(({ role }) => role === 'audition').map(({ id }) => [id, true]);
    const parameters = Object.fromEntries(auditions);
    const plugin = await (await startHost()).open({ parameters });
    const sound = music(1);
    const plain = expected(sound);
    const live = await plugin.play(cut(sound, 0, 24000));
    const changes = auditions.map(([id, value]) => [100, id, value]);
    const exported = await plugin.play(cut(sound, 24000), { offline: true, changes });
    expect(differenceDb(live.output, plain)).toBeGreaterThan(-40);
    expect(differenceDb(exported.output, cut(plain, 24000))).toBeLessThan(-120);
    expect((await plugin.state()).parameters).toMatchObject(parameters);
  });

  it('auditions again in live blocks that follow an offline set-up, as after a freeze', async () => {
    const state = { parameters: { 'audition.speaker': true } };
    const plugin = await (await startHost()).open(state, { offline: true });
    const sound = music(0.3);
    const { output } = await plugin.play(sound, { offline: false });
    expect(differenceDb(output, expected(sound))).toBeGreaterThan(-40);
  });

  it('keeps instances apart while they play at once', async () => {
    const host = await startHost();
    const states = [{ parameters: {} }, { parameters: EVERYTHING }, { parameters: { 'output.gain': -9 } }];
    const plugins = [];
    for (const state of states) plugins.push(await host.open(state, { offline: true }));
    const sound = music(0.5);
    const played = await Promise.all(plugins.map((plugin) => plugin.play(sound, { blocks: [64] })));
    played.forEach(({ output }, n) => expect(differenceDb(output, expected(sound, states[n]))).toBeLessThan(-120));
  });
});
