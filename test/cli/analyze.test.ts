import { parseHTML } from 'linkedom';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Survey } from '../../cli/analysis/survey.ts';
import { bandpass } from '../support/analysis.ts';
import { encode } from '../support/ffmpeg.ts';
import { scratchFolders } from '../support/scratch.ts';
import { mix, noise, scale, sine } from '../support/signals.ts';
import { bantam, bantamOk } from './bantam.ts';
import { ebur128, programme } from './files.ts';

const cwd = scratchFolders()();
const at = (name) => join(cwd, name);
const analysis = (...args) => JSON.parse(bantam(['analyze', '--json', ...args], { cwd }).stdout);

test('analyze gives loudness and true peak as ffmpeg does, the edge and the correlation', () => {
  const [a, b] = [1, 2].map((seed) => bandpass(noise(3, 0.1, seed), 20, 8000));
  encode(at('dull.wav'), [a, mix(scale(a, 0.6), scale(b, 0.8))]);
  const found = analysis('dull.wav');
  const { lufs, dbtp } = ebur128(at('dull.wav'));
  expect(Math.abs(found.integratedLufs - lufs)).toBeLessThan(0.1);
  expect(Math.abs(found.truePeakDbtp - dbtp)).toBeLessThan(0.15);
  expect(found.upperEdgeHz / 8000).toBeCloseTo(1, 1);
  expect(found.correlation).toBeCloseTo(0.6, 1);
  expect(found).toMatchObject({ seconds: 3, rateHz: 48000, channels: 2 });
  expect(bantamOk(['analyze', 'dull.wav'], { cwd }).stdout).toContain(`${found.integratedLufs.toFixed(1)} LUFS`);
});

test.each([100, 400])("the energy lost under a cutoff of %i Hz is a Butterworth filter's", (cutoffHz) => {
  encode(at('tones.wav'), [mix(sine(100, 2, 0.3), sine(5000, 2, 0.3))]);
  const lostAt100 = 1 / (1 + (100 / cutoffHz) ** 4);
  expect(analysis('tones.wav', '-p', 'flat', '-s', `speaker.cutoff=${cutoffHz}`).energyLost).toBeCloseTo(
    lostAt100 / 2,
    2,
  );
});

test('several files give a list, with null for what silence lacks and an entry for a failure', () => {
  encode(at('silent.wav'), [new Float64Array(48000)]);
  expect(analysis('silent.wav', 'missing.wav')).toMatchObject([
    { integratedLufs: null, truePeakDbtp: null, energyLost: null, upperEdgeHz: null },
    { file: 'missing.wav', error: expect.stringContaining('no such file') },
  ]);
});

test('a survey has the true level of a tone, and its timeline stays short and keeps the peak', () => {
  const survey = new Survey({ rateHz: 8000, channels: 1 }, {});
  for (let second = 0; second < 100; second++) survey.add([sine(640, 1, second === 7 ? 1 : 0.1, 8000)]);
  const { bands, moments } = survey.finish();
  expect(bands.find(({ hz }) => Math.round(hz) === 640).db).toBeCloseTo(10 * Math.log10(0.0199), 1);
  expect(moments.length).toBeLessThan(400);
  const loudest = moments.reduce((a, b) => (b.excursion > a.excursion ? b : a));
  expect(loudest.seconds).toSatisfy((seconds) => seconds > 7 && seconds <= 8.4);
});

test('the report is one page that needs nothing else, with the figures of both files and names as text', () => {
  const name = '<img src=x> & co.wav';
  encode(at(name), programme(4));
  bantamOk(['render', name, '-o', 'out.wav', '--report', 'report.html'], { cwd });
  const text = readFileSync(at('report.html'), 'utf8');
  const { document } = parseHTML(text);
  const texts = (selector, within = document) =>
    [...within.querySelectorAll(selector)].map((node) => node.textContent.trim());
  expect(texts('script, link, [src], [href]')).toEqual([]);
  expect(text).not.toMatch(/url\(|@import|NaN/);
  expect(texts('h2')).toContain(name);
  expect(texts('figcaption').join()).toMatch(/Spectrum.*loudness.*excursion.*curve/s);

  const rows = new Map(
    [...document.querySelectorAll('tbody tr')].map((row) => [texts('th', row)[0], texts('td', row).map(parseFloat)]),
  );
  const [before, after] = rows.get('Integrated loudness');
  expect(Math.abs(before - ebur128(at(name)).lufs)).toBeLessThan(0.15);
  expect(Math.abs(after - ebur128(at('out.wav')).lufs)).toBeLessThan(0.15);
  const saved = 1 - analysis('out.wav').excursion / analysis(name).excursion;
  expect(Math.abs(rows.get('Excursion saved')[1] - 100 * saved)).toBeLessThan(1);
});
