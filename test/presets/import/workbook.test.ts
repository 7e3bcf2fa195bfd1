import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { importFile } from '../../../presets/index.ts';
import { butterworthDb, sweep, workbookOf } from '../samples.ts';

const sheetAt = (cutoffHz, cell = (value) => value) => [
  ['Measured at 50 cm'],
  [],
  ['Frequency (kHz)', 'SPL (dB)'],
  ...sweep().map((hz) => [Number((hz / 1000).toFixed(3)), 80 + butterworthDb(hz, cutoffHz)].map(cell)),
];
const asText = (value) => value.toFixed(4).replace('.', ',');
const BOOK = workbookOf({ Notes: [['Nothing here']], Left: sheetAt(200), Right: sheetAt(400, asText) });
const cutoffOf = async (options) => (await importFile(BOOK, 'a.xlsx', options)).preset.parameters['speaker.cutoff'];

test('the first sheet with a curve is read, or the one that is chosen', async () => {
  expect((await importFile(BOOK, 'a.xlsx')).findings[0]).toBe('Sheet: "Left"; the workbook also has "Notes", "Right"');
  expect((await cutoffOf()) / 200).toBeCloseTo(1, 1);
  for (const sheet of ['right', '3']) expect((await cutoffOf({ sheet })) / 400).toBeCloseTo(1, 1);
  await expect(cutoffOf({ sheet: 'Rear' })).rejects.toThrow(/no sheet "Rear".*"Left"/);
});

const withSheet = (xml) => zipSync({ ...unzipSync(BOOK), 'xl/worksheets/sheet1.xml': strToU8(xml) }, { level: 1 });

test.each([
  [/damaged or cut short/, () => BOOK.subarray(0, BOOK.length >> 1)],
  [/no .xlsx workbook/, () => zipSync({ 'content.xml': strToU8('<a/>') })],
  [/old or encrypted Office file/, () => Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  [/too large/, () => withSheet(' '.repeat(31_000_000))],
  [/too large/, () => withSheet('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>')],
])('refuses with %s', (message, make) => expect(importFile(make(), 'a.xlsx')).rejects.toThrow(message));
