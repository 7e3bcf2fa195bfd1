// What the first release stored must sound as it did. The levels are that release's own: never write them again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromVstPreset } from '../../plugin/vstpreset.ts';
import { decodeState } from '../../plugin/state.ts';
import { parsePreset, toPreset } from '../../presets/format.ts';
import { fromTextForm } from '../../presets/text-form.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { largestChangeDb, levelsOf } from './levels.ts';

const read = (name) => readFileSync(inRoot('test/fixtures', name));
const { presets, files } = JSON.parse(read('reference/release-1.json').toString());

test.each(presets)('$preset.name, as the first release saved it', ({ preset, levels }) => {
  expect(preset.version).toBe(1);
  expect(largestChangeDb(levelsOf(toPreset(preset)), levels)).toBeLessThan(0.05);
});

test('a program that holds a version 1 preset as an object gets the same', () => {
  const { preset, levels } = presets.find(({ preset }) => preset.name === 'Empty');
  expect(largestChangeDb(levelsOf(preset), levels)).toBeLessThan(0.05);
});

test.each([
  ['presets/version-1.json', parsePreset],
  ['presets/version-1.txt', (bytes) => fromTextForm(bytes.toString())],
  ['presets/version-1.vstpreset', (bytes) => fromVstPreset(bytes, 'File')],
  ['state-1.bin', (bytes) => ({ ...toPreset(decodeState(bytes).preset), parameters: decodeState(bytes).parameters })],
])('%s', async (name, open) => {
  expect(largestChangeDb(levelsOf(await open(read(name))), files[name])).toBeLessThan(0.05);
});
