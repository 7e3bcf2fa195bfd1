import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromVstPreset } from '../../plugin/vstpreset.ts';
import { recognisePreset } from '../../presets/recognise.ts';
import { fixture, measurementOf, SAMPLE, SAMPLE_TEXT } from './samples.ts';

const recognise = (content, fileName) => recognisePreset(Buffer.from(content), fileName, fromVstPreset);

test.each(['json', 'txt', 'vstpreset'])('knows a .%s by what it holds', async (form) => {
  expect(await recognise(readFileSync(fixture(`version-1.${form}`)), 'download')).toEqual(SAMPLE);
});

test('knows JSON within a code fence', async () => {
  expect(await recognise(`\`\`\`json\n${SAMPLE_TEXT}\`\`\``, 'chat.txt')).toEqual(SAMPLE);
});

test('a preset without a name gets that of its file', async () => {
  const text = '{"version": 1, "parameters": {}}';
  expect((await recognise(text, 'Desk 1.5 .json')).name).toBe('Desk 1.5');
  expect((await recognise(text, '')).name).toBe('Untitled');
});

test('leaves a measurement alone, but refuses a .json that is none, and a huge .vstpreset', async () => {
  const measurement = measurementOf(() => 80);
  expect(await recognise(measurement, 'desk.txt')).toBeUndefined();
  await expect(recognise(measurement, 'desk.JSON')).rejects.toThrow(/not a preset/);
  await expect(recognise('VST3'.padEnd(5e6 + 1), 'a.vstpreset')).rejects.toThrow(/larger than 5 MB/);
});
