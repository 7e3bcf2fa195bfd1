import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { render } from '../../../dsp/index.ts';
import { findFactoryPreset, importFile, PresetError, settingsOf } from '../../../presets/index.ts';
import { readFilterList } from '../../../presets/tuning/apo.ts';
import { Links } from '../../../presets/tuning/links.ts';
import { impulse, RATE, scale } from '../../support/signals.ts';
import { gainOfImpulse, impulseOf, largestError, storedTuning } from '../filters.ts';
import { butterworthDb, measurementOf, sweep, workbookOf } from '../samples.ts';

const imported = (text, options) => importFile(text, 'eq.txt', options);
const pointsOf = async (text, options) => (await imported(text, options)).preset.loudspeaker.correction.points;

const LIST = `Preamp: -6.5 dB
Filter 1: ON HPQ Fc 70 Hz Q 0.8
Filter 2: ON LSC Fc 200 Hz Gain 5.5 dB Q 0.7
Filter 3: ON PK Fc 1250 Hz Gain -4.0 dB Q 2.5
Filter 4: ON PK Fc 4200 Hz Gain -7.0 dB Q 1.4
Filter 5: ON HSC Fc 10000 Hz Gain 3.0 dB Q 0.7`;
const IN_FFMPEG = [
  'highpass=f=70:t=q:w=0.8',
  'lowshelf=f=200:g=5.5:t=q:w=0.7',
  'equalizer=f=1250:g=-4:t=q:w=2.5',
  'equalizer=f=4200:g=-7:t=q:w=1.4',
  'highshelf=f=10000:g=3:t=q:w=0.7',
];

test.each([
  ['PK Fc 900 Hz Gain -6 dB Q 3', 'equalizer=f=900:g=-6:t=q:w=3'],
  ['PEQ Fc 300 Hz Gain 4 dB BW Oct 1.5', 'equalizer=f=300:g=4:t=o:w=1.5'],
  ['LP Fc 5000 Hz', 'lowpass=f=5000'],
  ['HPQ Fc 200 Hz Q 2', 'highpass=f=200:t=q:w=2'],
  ['BP Fc 1000 Hz Q 0.5', 'bandpass=f=1000:t=q:w=0.5'],
  ['NO Fc 1000 Hz Q 4', 'bandreject=f=1000:t=q:w=4'],
  ['LS Fc 300 Hz Gain 6 dB', 'lowshelf=f=300:g=6:t=s:w=0.9'],
  ['HSC 6 dB Fc 3000 Hz Gain -8 dB', 'highshelf=f=3000:g=-8:t=s:w=0.5'],
  // Equalizer APO takes this frequency for the corner, and moves it by 10^(gain / 80 / slope).
  ['LS 12dB Fc 100 Hz Gain 8 dB', 'lowshelf=f=125.893:g=8:t=s:w=1'],
  ['IIR Order 2 Coefficients 0.9 -1.2 0.5 1 -1.1 0.4', 'biquad=b0=0.9:b1=-1.2:b2=0.5:a0=1:a1=-1.1:a2=0.4'],
])("the filter %s is ffmpeg's %s", async (line, filter) => {
  const { channels } = await readFilterList([`Filter: ON ${line}`], new Links());
  expect(largestError(channels[0][0], gainOfImpulse(impulseOf([filter], { seconds: 0.1 })))).toBeLessThan(0.01);
});

test.each(['full', 'low'])("a list plays as ffmpeg's filters do, at %s latency", async (latency) => {
  const { preset, kind, warnings } = await imported(LIST);
  expect([kind, preset.loudspeaker.response]).toEqual(['tuning', undefined]);
  expect(warnings).toEqual([expect.stringMatching(/Not carried over: The preamp of -6.5 dB/)]);
  const { parameters, loudspeaker } = settingsOf(preset);
  const [played] = render([scale(impulse(RATE / 2, 100), 0.1)], RATE, {
    parameters: { ...parameters, latency },
    loudspeaker,
  });
  expect(largestError(gainOfImpulse(scale(played, 10)), gainOfImpulse(impulseOf(IN_FFMPEG)))).toBeLessThan(0.5);
});

describe('the same filters are read', () => {
  const rows = [
    ['HPQ', 70, 0, 0.8],
    ['LowShelf', 200, 5.5, 0.7],
    ['Peaking', 1250, -4, 2.5],
    ['PK', 4200, -7, 1.4],
    ['HS', 10000, 3, 0.7],
  ];
  const REW = 'Filter Settings file\n\nRoom EQ V5.31\nDated: 8 Jan 2025 11:32:39\n\nNotes:\n\nEqualiser: Generic\n';
  test.each(
    Object.entries({
      "in REW's layout": `${REW}${LIST.replaceAll(' ', '   ').replace('1250', '1,250')}\nFilter  6: ON  None\nFilter  7: OFF PK Fc 500 Hz Gain 9 dB Q 1`,
      'with decimal commas': LIST.replaceAll('.', ',').replace('1250', '1.250'),
      'in UTF-16 with CRLF': iconv.encode(LIST.replaceAll('\n', '\r\n'), 'utf16le', { addBOM: true }),
      'quoted in a mail': LIST.replace(/^/gm, '> ').replaceAll('-', '−'),
      'among comments': `# Filter: ON PK Fc 500 Hz Gain 9 dB Q 1\n${LIST} # treble`,
      "with AutoEq's shelves": LIST.replace(/SC (.*) Q 0.7/g, 'S $1 Q 0.70'),
      "in AutoEq's README": `| Type | Fc (Hz) | Gain (dB) | Q |\n|---|---|---|---|\n${rows.map((row) => `| ${row.join(' | ')} |`).join('\n')}`,
      'in kHz, with a space after each comma': [
        'Type, Freq (kHz), Gain, Q',
        ...rows.map(([type, hz, ...rest]) => [type, (hz / 1000).toFixed(3), ...rest].join(', ')),
      ].join('\n'),
      'in a workbook': workbookOf({ EQ: [['Type', 'Frequency', 'Gain', 'Q'], ...rows] }),
    }),
  )('%s', async (_, contents) => expect(await pointsOf(contents)).toEqual(await pointsOf(LIST)));
});

test('a GraphicEQ line is straight between its points, and its midrange comes to 0 dB', async () => {
  const line = 'GraphicEQ: 50 -2; 200 -10; 4000 -10; 16000 -16';
  const gain = storedTuning(await imported(line));
  for (const [hz, db] of [
    [30, 8],
    [100, 4],
    [1000, 0],
    [8000, -3],
  ])
    expect(gain(hz)).toBeCloseTo(db, 0);
  expect((await imported(line)).findings).toContainEqual(expect.stringMatching(/moved by \+10.0 dB/));
  expect(await pointsOf(line.replace('4000 ', '4000\n'))).toEqual(await pointsOf(line));
});

test("a tweeter's high-pass is not lifted without bound", async () => {
  const points = await pointsOf('Filter: ON HP Fc 8000 Hz\n'.repeat(2));
  expect(Math.max(...points.map(([, db]) => db))).toBeCloseTo(24, 0);
});

test('what cannot be carried over is listed by its line', async () => {
  const { warnings } = await imported(
    [
      'Filter: ON PK Fc 1000 Hz Gain -3 dB Q 1',
      'Delay: 3 ms',
      'Filter: ON AP Fc 100 Hz Q 1',
      'Include: room.txt',
      'Filter: ON PK Fc 3000 Hz Gain -15 dB Q 30',
      'Channel: SUB',
      'Filter: ON LP Fc 80 Hz',
    ].join('\n'),
  );
  const wanted = [
    /Line 2, a delay/,
    /Line 3, an all-pass/,
    /Line 4.*room.txt.*not found/,
    /Line 7.*channel/,
    /Detail.*-\d+.\d dB at (29|30)\d0 Hz/,
  ];
  expect(warnings).toEqual(wanted.map((pattern) => expect.stringMatching(pattern)));
});

test('channels that differ get their mean, or the one that is chosen', async () => {
  const list =
    'Channel: L\nFilter: ON LSC Fc 200 Hz Gain 8 dB Q 0.7\nChannel: R\nFilter: ON LSC Fc 200 Hz Gain 2 dB Q 0.7';
  const both = await imported(list);
  expect(storedTuning(both)(30)).toBeCloseTo(5, 1);
  expect(both.warnings).toEqual([expect.stringMatching(/channels' difference.*\+6.0 dB/)]);
  expect(storedTuning(await imported(list, { column: 'right' }))(30)).toBeCloseTo(2, 1);
});

test('included files are read, empty or not, but not for ever', async () => {
  const bytes = (text) => new TextEncoder().encode(text);
  const files = { 'speaker.txt': bytes(LIST), 'empty.txt': bytes(''), 'loop.txt': bytes('Include: loop.txt') };
  expect(await pointsOf('Include: empty.txt\nInclude: C:\\EQ\\speaker.txt', { files })).toEqual(await pointsOf(LIST));
  await expect(imported('Include: loop.txt', { files })).rejects.toThrow(/includes itself/);
});

test('a tuning that is put onto a preset leaves its loudspeaker and its modules', async () => {
  const { preset: measured } = await imported(measurementOf((hz) => butterworthDb(hz, 400)));
  const { preset } = await imported(LIST, { onto: measured });
  expect(preset.loudspeaker).toMatchObject(measured.loudspeaker);
  expect(preset.parameters).toEqual({ ...measured.parameters, 'correction.extension': 0 });
  expect((await imported(LIST, { onto: findFactoryPreset('phone') })).preset).toMatchObject({
    name: 'eq',
    notes: undefined,
  });
});

test("a curve is a tuning if its column or the user says so, and AutoEq's raw column is not", async () => {
  const rows = sweep().map((hz) => `${hz},${butterworthDb(hz, 400)},${7 / (1 + (hz / 100) ** 2) - 0.5}`);
  const table = ['frequency,raw,equalization', ...rows].join('\n');
  expect((await imported(table)).kind).toBe('response');
  expect(storedTuning(await imported(table, { column: 'equalization' }))(100)).toBeCloseTo(3, 0);
  expect(storedTuning(await imported(rows.join('\n'), { column: '3', kind: 'tuning' }))(100)).toBeCloseTo(3, 0);
});

test.each([
  [/Line 4 cannot be used: its gain cannot be "-400"/, LIST.replace('-4.0', '-400')],
  [/Line 4 cannot be used: it has no Q/, LIST.replace(' Q 2.5', '')],
  [/Line 4 cannot be used: its frequency cannot be "0"/, LIST.replace('1250', '0')],
  [/Line 2 cannot be used: its frequency cannot be "n\/a"/, 'Type,Fc,Gain,Q\nPK,n/a,3,1'],
  [/Line 2 cannot be used: commas seem to be both/, 'Type,Fc,Gain,Q\nPK,100,3,5,1,41'],
  [/seems cut short/, 'GraphicEQ: 20 -3; 25'],
  [/no filter that Bantam can use/, LIST.replaceAll('Filter', '# Filter')],
  [/over 1000 filters/, `${LIST}\n`.repeat(5000)],
  [/not a measurement but a tuning/, LIST, { kind: 'response' }],
  [/Only a tuning can be put onto/, measurementOf((hz) => butterworthDb(hz, 400)), { onto: findFactoryPreset('tv') }],
])('refuses with %s', (message, text, options = {}) => expect(imported(text, options)).rejects.toThrow(message));

test('a damaged list gives a preset or a message, never a crash', () => {
  const clean = `${LIST}\nGraphicEQ: 20 -1; 200 2.5; 2000 0\nFilter: ON IIR Order 1 Coefficients 1 0.5 1 0.2`;
  const scraps = fc.oneof(fc.string({ unit: 'binary', maxLength: 3 }), fc.constantFrom(...'\n :;,.-0', 'e99', '000'));
  const edits = fc.array(fc.tuple(fc.nat(clean.length), fc.nat(8), scraps), { maxLength: 4 });
  const property = fc.asyncProperty(edits, async (changes) => {
    const text = changes.reduce((sofar, [at, cut, scrap]) => sofar.slice(0, at) + scrap + sofar.slice(at + cut), clean);
    const result = await imported(text).catch((error) => error);
    if (result instanceof Error) expect(result).toBeInstanceOf(PresetError);
    expect(result.message ?? JSON.stringify(result)).not.toMatch(/NaN|Infinity|undefined|loudspeaker\./);
  });
  return fc.assert(property, { seed: 7, numRuns: 150 });
});
