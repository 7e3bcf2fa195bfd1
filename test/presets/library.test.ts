import { readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { FLAT_PRESET } from '../../presets/factory.ts';
import { ExistsError } from '../../presets/files.ts';
import { listUserPresets, resolvePreset, saveUserPreset } from '../../presets/library.ts';
import { scratchFolders } from '../support/scratch.ts';
import { fixture, SAMPLE } from './samples.ts';

const newFolder = scratchFolders();

test('any name is kept as text, in a file of its own within the folder', () => {
  const folder = join(newFolder(), 'presets');
  const names = [
    '../../up',
    '/etc/x',
    'a/b',
    'a\\b',
    'a:b',
    'CON',
    '..',
    '<b>&"',
    '-rf',
    '音'.repeat(200),
    '🔊',
    'x\ny',
    'a.json',
  ];
  for (const name of names) {
    const file = saveUserPreset({ ...SAMPLE, name }, { folder });
    expect(dirname(file)).toBe(folder);
    expect(basename(file)).toMatch(/^(?!con\.)[^-.<>:"/\\|?*\n][^<>:"/\\|?*\n]*\.json$/i);
  }
  expect(readdirSync(folder)).toHaveLength(names.length);
  for (const name of names) expect(resolvePreset(name, folder)).toEqual({ ...SAMPLE, name });
});

test('a preset is replaced only on request, and never by a bad one', () => {
  const folder = newFolder();
  const file = saveUserPreset(SAMPLE, { folder });
  const other = { ...SAMPLE, name: SAMPLE.name.toUpperCase().normalize('NFD') };
  expect(() => saveUserPreset(other, { folder })).toThrow(ExistsError);
  const bad = { ...SAMPLE, parameters: { 'bass.gain': 99 } };
  expect(() => saveUserPreset(bad, { folder, overwrite: true })).toThrow(/bass\.gain/);
  expect(resolvePreset(file)).toEqual(SAMPLE);
  expect(saveUserPreset(other, { folder, overwrite: true })).toBe(file);
  expect(listUserPresets(folder).presets).toEqual([{ file, preset: other }]);
  expect(() => saveUserPreset({ ...SAMPLE, name: 'FLAT' }, { folder })).toThrow(/factory/);
});

test('a broken file is reported, hides no other and is not overwritten', () => {
  const folder = newFolder();
  writeFileSync(join(folder, `${SAMPLE.name}.json`), '{');
  expect(() => resolvePreset(SAMPLE.name, folder)).toThrow(/not valid JSON/);
  saveUserPreset(SAMPLE, { folder, overwrite: true });
  const { presets, faults } = listUserPresets(folder);
  expect(presets.map(({ preset }) => preset)).toEqual([SAMPLE]);
  expect(faults).toEqual([expect.stringContaining(`${SAMPLE.name}.json`)]);
});

test('resolves a factory preset or a file, and says what is wrong with anything else', () => {
  const folder = newFolder();
  expect(resolvePreset('flat', folder)).toBe(FLAT_PRESET);
  expect(resolvePreset(fixture('version-1.json'), folder)).toEqual(SAMPLE);
  expect(() => resolvePreset('phnoe', folder)).toThrow(/did you mean "phone"/);
  expect(() => resolvePreset('gone.json', folder)).toThrow(/gone\.json: There is no such file/);
  expect(() => resolvePreset(folder, folder)).toThrow(/folder/);
});
