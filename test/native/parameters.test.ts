import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fullName, GROUP_NAMES, groupOf, PARAMETERS } from '../../dsp/parameters/table.ts';
import { fromNormalised, fromText, rangeOf, toNormalised, toText } from '../../dsp/parameters/values.ts';
import { hostIdOf, VST3_CLASS_ID } from '../../plugin/identity.ts';
import { symbolOf } from '../../plugin/lv2.ts';
import { inPortOrder } from '../../plugin/port-order.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { normalised } from '../host/host.ts';
import { music, startHost } from './hosts.ts';

const FLAG = { automatable: 1, list: 8, bypass: 1 << 16 };
const LATENCY_CHANGED = 8;
const TYPED = [
  ...['', ' ', 'nan', 'inf', '-', '+-3', '0x10', '12 apples', '1,200', '1,200.5', '0,200', '1,20', '1,2000', '1e', '.'],
  ...['On', ' FALSE ', 'yes', '0', '1', 'Low', 'ssb', '−3,5 dB', '+2.d', '.5', '1e2', '1.2k', '0.1 kHz', '9999999'],
  ...['100\u00a0Hz', '20°', '20 deg', '50 %', '-1dBTP', '12 ms', '🔊'],
];

describe("a host's view of the parameters", () => {
  it('has the ids that released sessions hold, at their indices', async () => {
    const frozen = JSON.parse(readFileSync(inRoot('test/fixtures/host-ids.json'), 'utf8'));
    expect(VST3_CLASS_ID).toBe(frozen.vst3Class);
    for (const [id, hostId] of Object.entries(frozen.parameters)) expect(hostIdOf(id), id).toBe(hostId);
    const { parameters } = await (await (await startHost()).create()).describe();
    expect(parameters.map(({ id }) => id)).toEqual(Object.values(frozen.parameters));
  });

  it('lists the table, in its groups', async () => {
    const { parameters, units } = await (await (await startHost()).create()).describe();
    expect(parameters.map((info) => ({ ...info, unit: units[info.unit] }))).toEqual(
      inPortOrder(PARAMETERS, symbolOf).map((parameter) => ({
        id: hostIdOf(parameter.id),
        title: fullName(parameter) + (parameter.choices?.length === 2 ? ` (${parameter.choices.join('/')})` : ''),
        shortTitle: expect.toBeOneOf([parameter.name, fullName(parameter)]),
        units: parameter.unit ?? '',
        steps: parameter.kind === 'number' ? 0 : rangeOf(parameter)[1],
        default: expect.closeTo(normalised(parameter.id, parameter.default), 12),
        value: expect.closeTo(normalised(parameter.id, parameter.default), 12),
        unit: GROUP_NAMES[groupOf(parameter)] ?? 'Bantam',
        flags:
          FLAG.automatable * parameter.automatable +
          FLAG.list * (parameter.kind === 'choice') +
          FLAG.bypass * (parameter.id === 'bypass'),
      })),
    );
    expect(new Set(parameters.map(({ shortTitle }) => shortTitle)).size).toBe(PARAMETERS.length);
  });

  it('has the unit in the text for Ardour, which shows no other', async () => {
    const plugin = await (await startHost()).create({ hostName: 'Ardour' });
    for (const parameter of PARAMETERS) {
      const { values } = await plugin.ask('convert', { id: hostIdOf(parameter.id), values: [1], texts: [] });
      expect(values[0].text).toBe(toText(parameter, fromNormalised(parameter, 1)));
    }
  });

  it('saves a value that is set between two blocks, until automation replaces it', async () => {
    const plugin = await (await startHost()).open();
    await plugin.play(music(0.01));
    await plugin.set('output.gain', -6);
    expect((await plugin.state()).parameters['output.gain']).toBe(-6);
    await plugin.play(music(0.01), { changes: [[0, 'output.gain', 12]] });
    expect((await plugin.state()).parameters['output.gain']).toBe(12);
  });

  it('converts values and text as the TypeScript does', async () => {
    const plugin = await (await startHost()).create();
    const values = [-1, 2, 0.4999, 0.49999999, ...Array.from({ length: 129 }, (_, n) => n / 128)];
    for (const parameter of PARAMETERS) {
      const plains = values.map((value) => fromNormalised(parameter, value));
      const shown = plains.map((plain) => toText(parameter, plain));
      const texts = [...TYPED, ...shown];
      const result = await plugin.ask('convert', { id: hostIdOf(parameter.id), values, texts });
      expect(result.values, parameter.id).toEqual(
        plains.map((plain, n) => ({
          text: shown[n].replace(parameter.unit ?? '', '').trim(),
          plain: expect.closeTo(plain, 8),
          back: expect.closeTo(toNormalised(parameter, plain), 12),
        })),
      );
      texts.forEach((text, n) => {
        const plain = fromText(parameter, text);
        const value = parameter.kind === 'choice' ? parameter.choices.indexOf(plain) : Number(plain);
        const wanted = plain === undefined ? null : expect.closeTo(toNormalised(parameter, value), 12);
        expect(result.texts[n], `${parameter.id} from "${text}"`).toEqual(wanted);
      });
    }
  });

  it('takes changes that come with no sound, and keeps a value that a host only rounded', async () => {
    const plugin = await (await startHost()).create();
    await plugin.set('output.gain', -6);
    await plugin.ask('set', { id: hostIdOf('speaker.cutoff'), value: Math.fround(normalised('speaker.cutoff', 300)) });
    await plugin.setUp();
    await plugin.play(music(0), { changes: [[0, 'bypass', true]] });
    expect((await plugin.state()).parameters).toMatchObject({ 'output.gain': -6, 'speaker.cutoff': 300, bypass: true });
  });

  it('tells the host of a new latency, once and on its UI thread', async () => {
    const plugin = await (await startHost()).open();
    const restart = { type: 'restart', flags: LATENCY_CHANGED, onUiThread: true };
    await plugin.play(music(0.1));
    await plugin.set('latency', 'low');
    await plugin.set('latency', 'low');
    expect([await plugin.events(), (await plugin.describe()).latency]).toEqual([[restart], 288]);
    await plugin.setState({ parameters: {} });
    expect([await plugin.events(), (await plugin.describe()).latency]).toEqual([[restart], 4800]);
  });
});
