import iconv from 'iconv-lite';
import { deflateSync, inflateSync } from 'node:zlib';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packSettings } from '../../dsp/parameters/settings.ts';
import {
  parsePreset,
  PresetError,
  serialisePreset,
  settingsOf,
  warningsOf,
  withParameters,
} from '../../presets/format.ts';
import { fromTextForm, toTextForm } from '../../presets/text-form.ts';
import { fixture, SAMPLE, SAMPLE_TEXT } from './samples.ts';

const withFields = (fields) => JSON.stringify({ version: 2, name: 'A', parameters: {}, ...fields });

test('version 2 is saved as it was', () => {
  const text = readFileSync(fixture('version-2.json'), 'utf8');
  expect(serialisePreset(parsePreset(text))).toBe(text);
  const { parameters, loudspeaker } = settingsOf(parsePreset(text));
  expect(parameters).toMatchObject({ 'bass.level': 'adaptive', 'correction.on': true });
  expect(loudspeaker.correction).toHaveLength(3);
});

test('version 1 opens whole, and is saved as version 2 with what it meant', () => {
  const stored = JSON.parse(SAMPLE_TEXT);
  expect(JSON.parse(serialisePreset(SAMPLE))).toMatchObject({
    ...stored,
    version: 2,
    parameters: { ...stored.parameters, 'bass.level': 'fixed' },
  });
  expect(withParameters(stored, {})).toEqual(withParameters(SAMPLE, {}));
  const { parameters, loudspeaker } = settingsOf(SAMPLE);
  expect(parameters).toMatchObject({ latency: 'low', 'speaker.cutoff': 180, 'bass.gain': -4.5, 'limiter.ceiling': -1 });
  expect(loudspeaker.response).toHaveLength(4);
  expect(loudspeaker.box).toMatchObject({ resonanceHz: 180, q: 0.7 });
});

test.each(['utf8', 'utf16le', 'utf16be', 'utf32le', 'utf32be'])('reads %s with and without a mark', (encoding) => {
  for (const addBOM of [true, false])
    expect(parsePreset(iconv.encode(SAMPLE_TEXT, encoding, { addBOM }))).toEqual(SAMPLE);
});

test('reads a Western code page, and does not guess at another', () => {
  expect(parsePreset(iconv.encode(withFields({ name: 'Größe – 5 €' }), 'win1252')).name).toBe('Größe – 5 €');
  expect(() => parsePreset(iconv.encode(withFields({ name: 'Колонка' }), 'win1251'))).toThrow(/UTF-8/);
  const stray = Buffer.from(SAMPLE_TEXT.replace('made up', 'made ~')).map((byte) => (byte === 0x7e ? 0xe9 : byte));
  expect(() => parsePreset(stray)).toThrow(/Line 5.*UTF-8/);
});

test('reads JSON within a code fence', () => expect(parsePreset(`\`\`\`json\n${SAMPLE_TEXT}\`\`\`\n`)).toEqual(SAMPLE));

test('unknown fields survive at every depth, also through a change', () => {
  const text = SAMPLE_TEXT.replace('"name"', '"__proto__": {"a": 1}, "studio": [1, {"b": null}], "name"')
    .replace('"latency"', '"reverb.size": 3, "latency"')
    .replace('"points"', '"microphone": "omni", "points"');
  const saved = JSON.parse(serialisePreset(withParameters(parsePreset(text), { 'bass.gain': 1 })));
  expect(saved).toMatchObject({ studio: [1, { b: null }], parameters: { 'reverb.size': 3, 'bass.gain': 1 } });
  expect(saved.loudspeaker.response.microphone).toBe('omni');
  expect(Object.keys(saved)).toContain('__proto__');
  expect(warningsOf(saved)).toEqual([expect.stringContaining('reverb.size')]);
  expect(() => packSettings(settingsOf(saved))).not.toThrow();
});

test('bypass and audition are neither applied nor stored', () => {
  const preset = parsePreset(withFields({ parameters: { bypass: true, 'audition.speaker': true } }));
  expect(packSettings(settingsOf(preset))).toEqual(packSettings({}));
  expect(serialisePreset(withParameters(preset, { bypass: true }))).not.toMatch(/bypass|audition/);
  expect(warningsOf(preset)).toHaveLength(2);
});

test('a solo that version 1 stored is not applied, and is named only if it was on', () => {
  const stored = (on) =>
    parsePreset(JSON.stringify({ version: 1, parameters: { 'bass.listen': on, 'treble.listen': false } }));
  expect(settingsOf(stored(true))).toEqual(settingsOf(stored(false)));
  expect(warningsOf(stored(true))).toEqual(['bass.listen is no part of a preset, and is ignored']);
  expect(warningsOf(stored(false))).toEqual([]);
  expect(serialisePreset(stored(true))).not.toContain('listen');
});

test('a cutoff that is changed no longer claims its origin', () => {
  const { loudspeaker } = withParameters(SAMPLE, { 'speaker.cutoff': 200, 'speaker.angle': 8.5000001 });
  expect(Object.keys(loudspeaker)).toEqual(['geometry', 'response', 'thieleSmall']);
});

test.each(
  [
    [withFields({ parameters: { 'speaker.cutoff': 5 } }), /speaker\.cutoff cannot be 5.*30 to 1500 Hz/],
    [withFields({ parameters: { 'bass.gain': '3' } }), /bass\.gain cannot be "3".*a number/],
    [withFields({ parameters: { 'bass.on': null } }), /bass\.on cannot be null.*true or false/],
    [withFields({ parameters: { latency: 'none' } }), /latency.*full, low/],
    [withFields({ parameters: { 'bass.gian': 3 } }), /did you mean bass\.gain/],
    [withFields({ parameters: [] }), /parameters cannot be \[\]/],
    [withFields({ name: ' ' }), /name.*1 to 200/],
    [withFields({ version: 3, parameters: 'changed' }), /newer Bantam.*version 3/],
    [withFields({ version: undefined }), /version is missing/],
    [SAMPLE_TEXT.replace('[1000, 0]', '[100, 0]'), /response\.points.*rising order/],
    [SAMPLE_TEXT.replace('[1000, 0]', 'null'), /response\.points\[2\] cannot be null/],
    [SAMPLE_TEXT.replace('"vasLitres": 1.5,', ''), /vasLitres is missing/],
    [SAMPLE_TEXT.replace('-4.5', '1e999'), /bass\.gain cannot be Infinity/],
    [SAMPLE_TEXT.replace('"latency"', '"bass.gain": 6, "latency"'), /"bass.gain" stands twice.*line 11/],
    [SAMPLE_TEXT.replace('180,', '180'), /not valid JSON at line 9/],
    [SAMPLE_TEXT.replace('-4.5', 'NaN'), /line 11: "NaN" is not a plain number/],
    [SAMPLE_TEXT.replace('-4.5', '+4.5'), /line 11: "\+4.5" is not a plain number/],
    [SAMPLE_TEXT.replace('"low"', '“low”'), /line 7: "“low”" is not .* straight double quotes/],
    [SAMPLE_TEXT.replace(' "low"', '\u00a0"low"'), /line 7: .*no-break/],
    [SAMPLE_TEXT.replace('"low",', '"low", // for games'), /line 7: JSON has no comments/],
    [`// Mine\n${SAMPLE_TEXT}`, /line 1: JSON has no comments/],
    ['{"a": [1,\n2,\n]}', /line 2: the last value has a comma/],
    ['{"a": 1 "b": 2,\n"c": NaN}', /line 1: Expected ','/],
    [SAMPLE_TEXT.slice(0, 100), /not valid JSON/],
    [`{"a":${'['.repeat(100000)}`, /nested/],
    [withFields({ notes: 'x'.repeat(5e6) }), /5 MB/],
    ['[]', /not a preset/],
    ['', /empty/],
  ].map(([text, message]) => ({ text, message })),
)('refuses with $message', ({ text, message }) => {
  expect(() => parsePreset(text)).toThrow(message);
  expect(() => parsePreset(text)).toThrow(PresetError);
});

test('a list of a million bad points gets one message', () => {
  const text = withFields({ loudspeaker: { response: { points: Array(1e6).fill(0) } } });
  expect(() => parsePreset(text)).toThrow(/^[^\n]*2 to 2000 points[^\n]*$/);
});

describe('the text form', () => {
  test('is one line of zlib and Base64', async () => {
    const [, base64] = /^bantam-preset:([A-Za-z0-9+/=]+);$/.exec(await toTextForm(SAMPLE));
    expect(JSON.parse(inflateSync(Buffer.from(base64, 'base64')))).toEqual(SAMPLE);
  });

  test('opens as version 1 wrote it, also when wrapped and quoted among other words', async () => {
    const line = readFileSync(fixture('version-1.txt'), 'utf8');
    expect(await fromTextForm(line)).toEqual(SAMPLE);
    expect(await fromTextForm(`Try this; \`${line.replace(/.{60}/g, '$&\r\n> ')}\` and tell me`)).toEqual(SAMPLE);
  });

  test('is refused when cut, altered or blown up', async () => {
    const line = await toTextForm(SAMPLE);
    await expect(fromTextForm(line.slice(0, -21))).rejects.toThrow(/cut short/);
    await expect(fromTextForm(`${line.slice(0, 90)}AAAA${line.slice(94)}`)).rejects.toThrow(/damaged/);
    const huge = deflateSync(Buffer.alloc(2e7, ' ')).toString('base64');
    await expect(fromTextForm(`bantam-preset:${huge};`)).rejects.toThrow(/5 MB/);
  });
});
