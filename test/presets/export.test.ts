import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportWarnings } from '../../presets/export/fixed-part.ts';
import { FILTER_FORMATS } from '../../presets/export/formats.ts';
import {
  FLAT_PRESET,
  importFile,
  settingsOf,
  toEqualizerApo,
  toImpulseResponse,
  withParameters,
} from '../../presets/index.ts';
import { db, peak } from '../support/analysis.ts';
import { decode, filtered } from '../support/ffmpeg.ts';
import { render } from '../support/render.ts';
import { scratchFolders } from '../support/scratch.ts';
import { minus, noise, RATE, scale } from '../support/signals.ts';
import { gainOfImpulse, impulseOf, largestError, storedTuning } from './filters.ts';
import { butterworthDb, measurementOf, sweep } from './samples.ts';

const folder = scratchFolders()();
const bump = (hz, centreHz) => Math.exp(-(Math.log2(hz / centreHz) ** 2) / 0.3);
const laptopDb = (hz) => butterworthDb(hz, 400) + 10 * bump(hz, 3500) - 6 * bump(hz, 9000);
const { preset } = await importFile(measurementOf(laptopDb), 'Laptop.frd');

/** An Equalizer APO list, as ffmpeg's filters and a gain. */
function inFfmpeg(list) {
  const lines = [...list.matchAll(/^Filter \d+: ON PK Fc (\d+\.\d\d) Hz Gain (\S+) dB Q (\S+)$/gm)];
  return {
    filters: lines.map(([, hz, gainDb, q]) => `equalizer=f=${hz}:g=${gainDb}:t=q:w=${q}`),
    preamp: 10 ** (Number(/^Preamp: (\S+) dB$/m.exec(list)[1]) / 20),
  };
}

test.each([16000, 44100, 96000])("a tuning's list through ffmpeg is the module's own output at %d Hz", async (rate) => {
  const { preset: tuned } = await importFile('GraphicEQ: 60 -9; 200 6; 1000 0; 3500 -8; 7000 2', 'tuning.txt');
  const { parameters, loudspeaker } = settingsOf(tuned);
  const input = noise(0.5, 0.02, 1, rate);
  const [own] = render([input], parameters, { rate, loudspeaker });
  const { filters } = inFfmpeg(toEqualizerApo(tuned, rate));
  const [theirs] = filtered([input], filters.map((filter) => `${filter}:r=f64`).join(), rate);
  expect(db(peak(minus(own, input)) / peak(own))).toBeGreaterThan(-15);
  expect(db(peak(minus(own, theirs)) / peak(own))).toBeLessThan(-50);
});

test("a measurement's list through ffmpeg flattens the curve above the bass extension", () => {
  const gain = gainOfImpulse(impulseOf(inFfmpeg(toEqualizerApo(preset)).filters, { seconds: 0.2 }));
  const heard = (hz) => laptopDb(hz) + gain(hz);
  expect(largestError(heard, () => heard(1000), sweep(700, 12000, 4))).toBeLessThan(1.5);
});

test('the preamp brings the highest gain to just under 0 dB, and the biquads are the same filters', () => {
  const list = toEqualizerApo(preset);
  const { filters, preamp } = inFfmpeg(list);
  const gain = gainOfImpulse(impulseOf(filters, { seconds: 0.2 }));
  const highestDb = db(preamp) + Math.max(...sweep(100, 20000, 24).map(gain));
  expect(highestDb).toBeLessThan(0.02);
  expect(highestDb).toBeGreaterThan(-0.15);
  const biquads = [...list.matchAll(/^# \d+, (.*)/gm)]
    .map(([, row]) => row.split(', '))
    .map(([b0, b1, b2, a1, a2]) => `biquad=b0=${b0}:b1=${b1}:b2=${b2}:a0=1:a1=${a1}:a2=${a2}`);
  expect(largestError(gainOfImpulse(impulseOf(biquads, { seconds: 0.2 })), gain)).toBeLessThan(0.02);
});

test.each([
  ['wav', 1, 44100],
  ['irs', 2, RATE],
])("the %s file is the list's impulse response", async (format, channels, rate) => {
  const bytes = await FILTER_FORMATS.find(({ name }) => name === format).write(preset, rate);
  writeFileSync(join(folder, format), bytes);
  expect(Buffer.from(bytes).readUInt16LE(22)).toBe(channels);
  const { filters, preamp } = inFfmpeg(toEqualizerApo(preset, rate));
  const wanted = gainOfImpulse(scale(impulseOf(filters, { rate }), preamp), rate);
  for (const samples of decode(join(folder, format), { channels, rate }))
    expect(largestError(gainOfImpulse(samples, rate), wanted)).toBeLessThan(0.03);
});

test('a filter that rings at 20 Hz is not cut short', async () => {
  const { preset: deep } = await importFile('Filter: ON PK Fc 25 Hz Gain 20 dB Q 2', 'deep.txt');
  const { filters, preamp } = inFfmpeg(toEqualizerApo(deep));
  const wanted = gainOfImpulse(scale(impulseOf(filters, { seconds: 3 }), preamp));
  expect(largestError(gainOfImpulse(toImpulseResponse(deep)), wanted, sweep(10, 80, 4))).toBeLessThan(0.05);
});

test.each(FILTER_FORMATS)('what is exported as $name is imported as the same tuning', async ({ write, extension }) => {
  const back = await importFile(await write(preset, RATE), `back${extension}`);
  const shape = (gain) => (hz) => gain(hz) - gain(1000);
  const wanted = gainOfImpulse(toImpulseResponse(preset));
  expect(largestError(shape(storedTuning(back)), shape(wanted))).toBeLessThan(0.4);
});

test('a name cannot add a line to the list', () => {
  expect(toEqualizerApo({ ...preset, name: 'a\r\nPreamp: 40 dB' }).match(/^Preamp/gm)).toHaveLength(1);
});

test('what is left behind is named, and an empty correction is refused', () => {
  expect(exportWarnings(preset)).toEqual([expect.stringMatching(/without.*bass extension, bass harmonics.*limiter/)]);
  expect(exportWarnings(withParameters(preset, { 'correction.on': false }))[0]).toMatch(/is off/);
  expect(() => toEqualizerApo(FLAT_PRESET)).toThrow(/no fixed filters.*import a measurement/);
  expect(() => toImpulseResponse(withParameters(preset, { 'correction.amount': 0 }))).toThrow(/Amount is 0/);
  expect(() => toImpulseResponse(preset, 48)).toThrow(/8000 to 384000 Hz/);
});
