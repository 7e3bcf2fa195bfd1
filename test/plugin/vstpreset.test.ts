import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { VST3_CLASS_ID } from '../../plugin/identity.ts';
import { decodeState, encodeState } from '../../plugin/state.ts';
import { fromVstPreset, toVstPreset } from '../../plugin/vstpreset.ts';
import { PresetError } from '../../presets/format.ts';
import { fixture, SAMPLE } from '../presets/samples.ts';

const int = (value, bytes) => Buffer.from(BigInt64Array.of(BigInt(value)).buffer, 0, bytes);

/** A file as the SDK's PresetFile writes one. */
function container(chunks, classId = VST3_CLASS_ID) {
  let offset = 48;
  const entries = Object.entries(chunks).flatMap(([id, { length }]) => [
    id,
    int((offset += length) - length, 8),
    int(length, 8),
  ]);
  const list = ['List', int(entries.length / 3, 4), ...entries];
  return Buffer.concat(
    ['VST3', int(1, 4), classId, int(offset, 8), ...Object.values(chunks), ...list].map((part) => Buffer.from(part)),
  );
}

test("has the SDK's layout, around a state that holds the whole preset", () => {
  const file = toVstPreset(SAMPLE);
  const state = file.subarray(48, -28);
  expect(file).toEqual(container({ Comp: state }));
  expect(decodeState(state)).toMatchObject({ parameters: SAMPLE.parameters, preset: SAMPLE });
  expect(fromVstPreset(file, 'File')).toEqual(SAMPLE);
});

test('opens as version 1 wrote it', () => {
  expect(fromVstPreset(readFileSync(fixture('version-1.vstpreset')), 'File')).toEqual(SAMPLE);
});

test('takes the controls as a host saved them, without bypass', () => {
  const Comp = encodeState({ parameters: { ...SAMPLE.parameters, 'bass.gain': 7, bypass: true }, preset: SAMPLE });
  const preset = fromVstPreset(container({ Info: '<MetaInfo/>', Comp, Cont: '' }), 'Louder');
  expect(preset).toMatchObject({ name: 'Louder', parameters: { 'bass.gain': 7 }, loudspeaker: SAMPLE.loudspeaker });
  expect(preset.parameters).not.toHaveProperty('bypass');
});

test("refuses another plugin's, a bad value, and every truncation", () => {
  expect(() => fromVstPreset(container({ Comp: 'x' }, '0'.repeat(32)), 'A')).toThrow(/another plugin/);
  const Comp = encodeState({ parameters: { 'bass.gain': 700 } });
  expect(() => fromVstPreset(container({ Comp }), 'A')).toThrow(/bass\.gain/);
  const file = toVstPreset(SAMPLE);
  for (let length = 0; length < file.length; length++) {
    expect(() => fromVstPreset(file.subarray(0, length), 'A')).toThrow(PresetError);
  }
});
