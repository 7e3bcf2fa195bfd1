// The answers here are scripted: they are test data, and say nothing of how Bantam sounds.
import { AxeBuilder } from '@axe-core/playwright';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { LoudnessMeter } from '../../../dsp/meters/loudness.ts';
import { amplitudeAt, peak } from '../../support/analysis.ts';
import { launchBrowser } from '../../support/browser.ts';
import { encode } from '../../support/ffmpeg.ts';
import { flat } from '../../support/render.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { minus, mix, RATE, sine, stereo } from '../../support/signals.ts';
import { downloaded, openStudio, record, startStudio } from './harness.ts';

const newFolder = scratchFolders();
const browser = await launchBrowser();
afterAll(() => browser.close());

/** From the least harmonics to the most, and far apart in level. */
const PRESETS = {
  'No harmonics': { 'output.gain': 6 },
  'Some <i>harmonics': { 'bass.on': true, 'bass.gain': -12, 'output.gain': -20 },
  'Many harmonics': { 'bass.on': true, 'bass.gain': 3 },
};

function loudnessOf(x) {
  const meter = new LoudnessMeter({ rateHz: RATE, channels: 2 });
  meter.process([x, x]);
  return meter.integratedLufs;
}

test('a test runs blind and loudness-matched, outlives the studio, and ends in its report', async () => {
  const cwd = newFolder();
  mkdirSync(join(cwd, 'presets'));
  Object.entries(PRESETS).forEach(([name, parameters], n) => {
    writeFileSync(join(cwd, 'presets', `${n}.json`), JSON.stringify({ version: 1, name, ...flat(parameters) }));
  });
  encode(join(cwd, 'tones.wav'), stereo(mix(sine(100, 30, 0.1), sine(1500, 30, 0.1))));
  let studio = await startStudio(cwd, ['tones.wav']);
  let { page } = await openStudio(browser, studio.url);
  const press = (name) => page.getByRole('dialog').getByRole('button', { name }).click();
  const expectAccessible = async () =>
    expect((await new AxeBuilder({ page }).include('dialog').analyze()).violations).toEqual([]);

  /** Prefers the side with more harmonics, by what it hears. */
  async function answer(number) {
    await page.getByText(`Pair ${number} of 3`).waitFor();
    expect(await page.getByRole('dialog').innerText()).not.toMatch(/harmonics/);
    const strengths = [];
    for (const side of 'AB') {
      expect(await page.getByRole('button', { name: 'A is better' }).isDisabled()).toBe(true);
      await press(`Play ${side}`);
      const heard = await record(page, 0.9);
      expect(Math.abs(loudnessOf(heard) + 18)).toBeLessThan(0.3);
      strengths.push(amplitudeAt(heard, 400) / amplitudeAt(heard, 1500));
    }
    await press(strengths[0] > strengths[1] ? 'A is better' : 'B is better');
  }

  await page.getByRole('button', { name: 'Blind test' }).click();
  await press('New test');
  await page.getByLabel('Title').fill('Harmonics, scripted');
  for (const name of Object.keys(PRESETS)) await page.getByRole('checkbox', { name }).check();
  await expectAccessible();
  await press('Create the test');
  await page.getByLabel('Your name').fill('Script');
  await expectAccessible();
  await press('Take the test');
  await answer(1);

  await page.getByText('Pair 2 of 3').waitFor();
  await expectAccessible();
  await press('Play A');
  await record(page, 0.8);
  await page.keyboard.press('b');
  // Every version holds the 1500 Hz tone, so a gap would show as a quiet stretch, and a click as a steep one.
  const across = await record(page, 0.1);
  for (let at = 0; at < across.length - 64; at += 16) expect(peak(across.subarray(at, at + 64))).toBeGreaterThan(0.02);
  expect(peak(minus(across.subarray(1), across))).toBeLessThan(0.04);

  await studio.stop();
  encode(join(cwd, 'other.wav'), [sine(100, 0.1)]);
  studio = await startStudio(cwd, ['other.wav']);
  ({ page } = await openStudio(browser, studio.url));
  await page.getByRole('button', { name: 'Blind test' }).click();
  await page.getByText('Script: 1 of 3 pairs').waitFor();
  await press('Resume as Script');
  await answer(2);
  await answer(3);
  await page.getByText('All 3 pairs are answered').waitFor();
  await press('Back to the tests');

  const results = JSON.parse(
    readFileSync((await downloaded(page, page.getByRole('link', { name: 'Save results file' }))).path, 'utf8'),
  );
  const sent = { ...results, listeners: [{ ...results.listeners[0], id: 'second', name: 'Second script' }] };
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press('Open a results file')]);
  await chooser.setFiles({
    name: 'sent.json',
    mimeType: 'application/json',
    buffer: Buffer.from(JSON.stringify(sent)),
  });
  await page.getByText('Second script: finished').waitFor();

  const [report] = await Promise.all([
    page.context().waitForEvent('page'),
    page.getByRole('link', { name: 'Report' }).click(),
  ]);
  await report.getByRole('heading', { name: 'Harmonics, scripted' }).waitFor();
  const ranking = await report.getByRole('table').first().innerText();
  expect(ranking.replace(/\s+/g, ' ')).toContain('Many harmonics 4 100 % Some <i>harmonics 2 50 % No harmonics 0 0 %');
  expect((await new AxeBuilder({ page: report }).analyze()).violations).toEqual([]);
});
