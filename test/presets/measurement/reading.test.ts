import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { PresetError } from '../../../presets/error.ts';
import { readCurve } from '../../../presets/measurement/curve.ts';
import { importTable } from '../../../presets/import/table.ts';
import { readTable } from '../../../presets/measurement/table.ts';
import { butterworthDb, measurementOf, sweep } from '../samples.ts';

const read = (input, column) => readCurve(readTable(input), column);
const round = (value, decimals) => Number(value.toFixed(decimals)) || 0;

const POINTS = [100, 200, 400, 800, 1600, 3200, 6400].map((hz, n) => [hz, 70.5 + n]);
const rows = (row) => POINTS.map(([hz, db]) => row(hz, db)).join('\n');

const styles = fc
  .record({
    separator: fc.constantFrom('\t', ';', '; ', ',', ', ', ' ', '    ', ' \t', '|'),
    decimal: fc.constantFrom('.', ','),
    thousands: fc.boolean(),
    quoted: fc.boolean(),
    decimals: fc.integer({ min: 0, max: 4 }),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf8', 'utf16le', 'utf16be', 'win1252', 'cp437', 'macintosh'),
    addBOM: fc.boolean(),
    title: fc.constantFrom(
      [],
      ['* Größe 2, 48000 Hz', '*'],
      ['Frequency Response', 'Points = 512', ''],
      ['2024 10', 'Left'],
    ),
    header: fc.constantFrom('none', 'plain', 'comment', 'kHz', 'swapped'),
    phase: fc.boolean(),
    zeroRow: fc.boolean(),
    emptyCell: fc.boolean(),
    order: fc.constantFrom('rising', 'falling', 'mixed'),
    levelDb: fc.constantFrom(-20, 0, 90),
    cutoffHz: fc.integer({ min: 50, max: 900 }),
  })
  // A comma cannot both separate bare cells and stand within them.
  .filter((style) => style.separator !== ',' || style.quoted || (style.decimal === '.' && !style.thousands));

function write(points, style) {
  const number = (value, decimals = style.decimals) =>
    value.toLocaleString(style.decimal === ',' ? 'de-DE' : 'en-US', {
      useGrouping: style.thousands,
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
    });
  const line = ([hz, db, phase]) =>
    [...(style.header === 'swapped' ? [db, hz] : [hz, db]), ...(style.phase ? [phase] : [])]
      .map((cell) => (style.quoted ? `"${cell}"` : cell))
      .join(style.separator);
  const frequency = (hz) => (style.header === 'kHz' ? number(hz / 1000, style.decimals + 3) : number(hz));
  let body = points.map(([hz, db]) => line([frequency(hz), number(db), number(170 - 30 * Math.log(hz))]));
  if (style.order === 'falling') body.reverse();
  if (style.order === 'mixed') body = [0, 1, 2].flatMap((part) => body.filter((_, n) => n % 3 === part));
  if (style.zeroRow) body.unshift(line([number(0), number(0), number(0)]));
  if (style.emptyCell && style.separator.trim()) body.splice(9, 0, line([frequency(33), '', '']));
  const names = line([`Freq (${style.header === 'kHz' ? 'kHz' : 'Hz'})`, 'SPL (dB)', 'Phase (deg)']);
  const header = { none: [], comment: [`* ${names}`] }[style.header] ?? [names];
  return iconv.encode([...style.title, ...header, ...body, ''].join(style.lineEnd), style.encoding, {
    addBOM: style.addBOM,
  });
}

test('however a curve is saved, the same points come back', () => {
  const property = fc.property(styles, (style) => {
    const points = sweep(20, 20000, 3).map((hz) =>
      [hz, style.levelDb + butterworthDb(hz, style.cutoffHz)].map((value) => round(value, style.decimals)),
    );
    expect(read(write(points, style)).points).toEqual(points);
  });
  fc.assert(property, { seed: 7, numRuns: 400 });
});

test('a damaged file gives a preset or a message, never a crash', () => {
  const clean = `Hz\tdB\n${measurementOf((hz) => butterworthDb(hz, 200), sweep(20, 20000, 2))}`;
  const scraps = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.constantFrom(...'\n\t,.-"', 'e99', 'e-300', '000'),
  );
  const edits = fc.array(fc.tuple(fc.nat(clean.length), fc.nat(30), scraps), { maxLength: 5 });
  const property = fc.property(edits, fc.constantFrom('response', 'impedance', undefined), (changes, kind) => {
    const start = kind === 'impedance' ? clean.replaceAll('-', '1') : clean;
    const text = changes.reduce((sofar, [at, cut, scrap]) => sofar.slice(0, at) + scrap + sofar.slice(at + cut), start);
    try {
      importTable(text, { fileName: 'a.txt', kind });
    } catch (error) {
      expect(error).toBeInstanceOf(PresetError);
      expect(error.message).not.toMatch(/NaN|undefined|loudspeaker\./);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 400 });
});

test.each(
  Object.entries({
    'units on a second line': `Level,Frequency\ndB,kHz\n${rows((hz, db) => `${db},${hz / 1000}`)}`,
    'units in the cells': rows((hz, db) => `${hz < 1000 ? `${hz} Hz` : `${hz / 1000} kHz`} ${db} dB`),
    'a reference in the header': `Hz;SPL (dB re 20 µPa, 5 ms gate)\n${rows((hz, db) => `${hz};${db}`)}`,
    'a stray zero byte': rows((hz, db) => `${hz} ${db}`).replace('\n', '\0\n'),
    'a row number first': rows((hz, db) => `${Math.log2(hz / 50)},${hz},${db}`),
    'a name on each row': rows((hz, db) => `left;${hz};${db}`),
    'the phase before the level': `Phase;Frequenz [Hz];Pegel\n${rows((hz, db) => `-12,5;${hz};${db}`.replace('.', ','))}`,
    'bare thousands commas': `Hz,dB\n${rows((hz, db) => `${hz.toLocaleString('en-US')},${db}`)}`,
    'spaces between thousands': rows((hz, db) => `${hz.toLocaleString('fr-FR')};${db.toLocaleString('fr-FR')}`),
    exponents: rows((hz, db) => `+${hz.toExponential(4)}, +${db.toExponential(4)}`.toUpperCase()),
    'whole lines in quotes': rows((hz, db) => `"${hz},${db}"`),
    'remarks after and between rows': rows((hz, db) => `${hz} ${db} # take 2\n; 1 2`),
    'a title that names frequency': `DFT Frequency Response\n${rows((hz, db) => `${hz} ${db} 0`)}`,
  }),
)('reads %s', (_, text) => expect(read(text).points).toEqual(POINTS));

test("chooses among Klippel's pairs of columns", () => {
  const head = `"SPL"\t\t\t\n"On-Axis"\t\t"10°"\t\n${'"Frequency [Hz]"\t"Level [dB]"\t'.repeat(2)}\n`;
  const text =
    head + rows((hz, db) => [hz, db, 2 * hz, db - 1].map((value) => value.toLocaleString('en-US')).join('\t'));
  expect(read(text).points).toEqual(POINTS);
  for (const column of ['10°', '4'])
    expect(read(text, column).points).toEqual(POINTS.map(([hz, db]) => [2 * hz, db - 1]));
  expect(() => read(text, 'level')).toThrow(/ambiguous/);
  expect(() => read(text, '9')).toThrow(/no column "9".*On-Axis/);
});

test('says what it leaves out', () => {
  const text = rows((hz, db) => `${hz}\t${db}`);
  expect(read(text.replace('73.5', '7E.5')).warnings).toEqual([expect.stringMatching(/Line 4 has "7E.5"/)]);
  expect(read(text.replace('200', 'ca. 200')).warnings).toEqual([expect.stringMatching(/Line 2 has "ca. 200"/)]);
  expect(read(`${text}\n${text.replaceAll('.5', '.9')}`).warnings).toEqual([expect.stringMatching(/averaged/)]);
  const two = read(`Left\n${text}\nRight\n${text.replaceAll('.5', '.9')}`);
  expect(two).toMatchObject({ points: POINTS, warnings: [expect.stringMatching(/second curve starts at line 10/)] });
});

test.each([
  [/both the separator and the decimal mark/, rows((hz, db) => `${hz}.0,${db}`.replaceAll('.', ','))],
  [/Line 3 is ambiguous: "72,5"/, rows((hz, db) => `${hz};${db}`).replace('72.5', '72,5')],
  [/in kHz/, rows((hz, db) => `${hz / 1000} ${db}`)],
  [/holds frequencies/, `Time (ms),Level (dB)\n${rows((hz, db) => `${hz},${db}`)}`],
  [/holds levels/, `Frequency,THD (%)\n${rows((hz, db) => `${hz},${db}`)}`],
  [/at least 5 rows/, 'Some words\nand 2 or 3 numbers'],
  [/not text/, Buffer.from('RIFF$\0\0\0WAVEfmt \x10\0\0\0\x01\0\x02\0')],
  [/empty/, '\ufeff\r\n'],
])('refuses with %s', (message, input) => expect(() => read(input)).toThrow(message));

test('where the first curve gives no cutoff, the refusal names it and the others', () => {
  const lines = sweep().map((hz) => `${hz},70,${80 + butterworthDb(hz, 200)}`);
  const text = ['Hz,off axis dB,on axis dB', ...lines].join('\n');
  expect(() => importTable(text, { fileName: 'a.csv' })).toThrow(
    /never rolls off.*column 2 "off axis dB", and the file also has 3 "on axis dB"/,
  );
});
