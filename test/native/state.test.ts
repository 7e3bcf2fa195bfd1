import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { PARAMETERS } from '../../dsp/parameters/table.ts';
import { fromNormalised, toPlain } from '../../dsp/parameters/values.ts';
import { symbolOf } from '../../plugin/lv2.ts';
import { inPortOrder } from '../../plugin/port-order.ts';
import { decodeState, encodeState } from '../../plugin/state.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { normalised } from '../host/host.ts';
import { enginesOf } from '../host/system.ts';
import { SMALL_DRIVER, startHost } from './hosts.ts';

const valuesOf = (value) => Object.fromEntries(PARAMETERS.map((parameter) => [parameter.id, value(parameter)]));
const DEFAULTS = valuesOf((parameter) => parameter.default);
const STATE = {
  parameters: valuesOf((parameter) => toPlain(parameter, fromNormalised(parameter, 0.7654321))),
  preset: SMALL_DRIVER,
  editorMemory: { side: 'B' },
  editor: { width: 1400, height: 900 },
};

/** A sound header, made without the project's own code, before any body. */
function wrap(body, version = 2) {
  const words = Uint32Array.of(version, Buffer.byteLength(body), crc32(body));
  return Buffer.concat([Buffer.from('BNTM'), Buffer.from(words.buffer), Buffer.from(body)]);
}

describe("the plugin's state", () => {
  it('comes back whole, and shows in the parameters, with no engine running', async () => {
    const host = await startHost();
    const plugin = await host.create();
    expect(await plugin.state()).toEqual({ parameters: DEFAULTS });
    expect(await plugin.setState(STATE)).toBe(true);
    expect(await plugin.state()).toEqual(STATE);
    expect((await plugin.describe()).parameters.map(({ value }) => value)).toEqual(
      inPortOrder(PARAMETERS, symbolOf).map(({ id }) => expect.closeTo(normalised(id, STATE.parameters[id]), 12)),
    );
    expect(enginesOf(host)).toEqual([]);
  });

  it('gives defaults to what is missing, and keeps what it does not know', async () => {
    const plugin = await (await startHost()).create();
    await plugin.setState(STATE);
    expect(await plugin.setState(wrap('{"parameters":{"bass.gain":2,"later.knob":"x"},"later":[1]}'))).toBe(true);
    const parameters = { ...DEFAULTS, 'bass.gain': 2, 'later.knob': 'x' };
    expect(await plugin.state()).toEqual({ parameters, later: [1], editor: STATE.editor });
  });

  it('opens as version 1 saved it', async () => {
    const plugin = await (await startHost()).create();
    const bytes = readFileSync(inRoot('test/fixtures/state-1.bin'));
    expect(await plugin.setState(bytes)).toBe(true);
    const restored = await plugin.state();
    expect(restored).toMatchObject(decodeState(bytes));
    expect(restored).toMatchObject({ parameters: { 'speaker.cutoff': 180, latency: 'low' }, preset: SMALL_DRIVER });
    expect(restored.parameters['bass.level']).toBe('fixed');
  });

  it('opens as version 2 saved it', async () => {
    const plugin = await (await startHost()).create();
    const bytes = readFileSync(inRoot('test/fixtures/state-2.bin'));
    expect(await plugin.setState(bytes)).toBe(true);
    expect(await plugin.state()).toMatchObject(decodeState(bytes));
    expect((await plugin.state()).parameters).toMatchObject({ 'bass.level': 'adaptive', 'correction.on': true });
  });

  it('takes a name that was cut in the middle of a character', async () => {
    const plugin = await (await startHost()).create();
    expect(await plugin.setState({ parameters: {}, preset: { name: '\\ud83d 🔊'.slice(0, -1) } })).toBe(true);
    expect((await plugin.state()).preset.name).toBe('\\ud83d \ufffd');
  });

  it('is refused when damaged or newer, which changes nothing', async () => {
    const host = await startHost();
    const plugin = await host.create();
    await plugin.setState(STATE);
    const before = await plugin.stateBytes();
    const good = encodeState({ parameters: { 'bass.gain': 1 } });
    const unreadable = [
      ...Array.from(good, (_, at) => good.slice(0, at)),
      ...Array.from(good, (byte, at) => good.with(at, byte ^ 1)),
      ...['', 'null', '[]', '{}', '{"parameters":3}', '{"parameters":{}'].map((body) => wrap(body)),
      wrap('{"parameters":{}}', 3),
    ];
    const wrong = [
      ...[{ 'bass.gain': 1e9 }, { 'bass.gain': '1' }, { 'bass.on': 1 }, { latency: 'later' }].map((parameters) => ({
        parameters,
      })),
      ...[{ preset: 'flat' }, { preset: { version: 999 } }, { editor: { width: 'wide' } }].map((rest) => ({
        parameters: {},
        ...rest,
      })),
      wrap(`{"parameters":{},"deep":${'['.repeat(100_000)}${']'.repeat(100_000)}}`),
    ];
    for (const bytes of unreadable) expect(() => decodeState(bytes)).toThrow();
    for (const state of [...unreadable, ...wrong]) expect(await plugin.setState(state)).toBe(false);
    expect(await plugin.stateBytes()).toEqual(before);
    for (const reason of ['it is damaged', 'a newer Bantam', "not Bantam's", 'latency cannot be "later"']) {
      await expect.poll(() => host.log).toMatch(reason);
    }
  });
});
