import { AxeBuilder } from '@axe-core/playwright';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { bantam, bantamOk } from '../../cli/bantam.ts';
import { amplitudeAt, db, peak, rmsDb } from '../../support/analysis.ts';
import { launchBrowser } from '../../support/browser.ts';
import { decode, encode } from '../../support/ffmpeg.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { concat, mix, sine, stereo } from '../../support/signals.ts';
import { downloaded, drop, openStudio, record, startStudio } from './harness.ts';

const newFolder = scratchFolders();
const browser = await launchBrowser();
afterAll(() => browser.close());

const button = (page, name) => page.getByRole('button', { name, exact: true });

test('plays a file as the command line renders it, follows the controls, and exports the same render', async () => {
  const cwd = newFolder();
  encode(join(cwd, 'in.flac'), stereo(mix(sine(100, 60, 0.2), sine(2500, 60, 0.1))), { codec: [] });
  // Adaptive bass learns a steady 100 Hz as mains hum, so its level would depend on the test's speed.
  writeFileSync(join(cwd, 'fixed.json'), JSON.stringify({ version: 2, parameters: { 'bass.level': 'fixed' } }));
  const { page, errors } = await openStudio(
    browser,
    (await startStudio(cwd, ['in.flac', '--preset', 'fixed.json'])).url,
  );
  async function expectSoundOf(output, ...settings) {
    await bantamOk(['render', 'in.flac', '-o', output, '--preset', 'fixed.json', ...settings], { cwd });
    const rendered = decode(join(cwd, output), { seconds: 3 })[0].subarray(96000);
    const heard = await record(page, 2);
    for (const hz of [400, 500, 2500]) expect(db(amplitudeAt(heard, hz))).toBeCloseTo(db(amplitudeAt(rendered, hz)), 0);
    expect(db(amplitudeAt(heard, 400))).toBeGreaterThan(-50);
  }

  await page.keyboard.press('Space');
  await expectSoundOf('usual.flac');
  await expect.poll(() => page.getByRole('region', { name: 'Meters' }).innerText()).toMatch(/[-−]\d+\.\d/);

  const amount = page.getByRole('slider', { name: 'Bass Amount' });
  await amount.press('Enter');
  await page.keyboard.type('-9\n');
  await expectSoundOf('less.flac', '--set', 'bass.gain=-9');

  await page.locator('[data-parameter="audition.compare"]').click();
  const unprocessed = await record(page, 2);
  expect(db(amplitudeAt(unprocessed, 400) / amplitudeAt(unprocessed, 100))).toBeLessThan(-60);

  await page.locator('[data-parameter="bass.listen"]').click();
  await page.getByText('You hear').waitFor();
  const { name, path } = await downloaded(page, button(page, 'Export render'));
  expect(name).toBe('in (Bantam).flac');
  expect(readFileSync(path).equals(readFileSync(join(cwd, 'less.flac')))).toBe(true);

  await button(page, 'Pause').click();
  expect(db(peak(await record(page, 1.8)))).toBeLessThan(-100);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  expect(errors).toEqual([]);
});

test('plays the demo, takes a dropped file at its own rate, loops a passage, and leaves no file behind', async () => {
  const cwd = newFolder();
  const { url, stop } = await startStudio(cwd, ['--preset', 'flat']);
  const { page, errors } = await openStudio(browser, url);
  await button(page, 'Play').click();
  expect(rmsDb(await record(page))).toBeGreaterThan(-40);

  await drop(page, 'notes.wav', 'These are words.');
  await page.getByText('notes.wav: it is not audio').waitFor();

  const file = join(newFolder(), 'in.aiff');
  encode(file, [concat(...[300, 700, 1100].map((hz) => sine(hz, 1, 0.25, 44100)))], { rate: 44100, codec: [] });
  await drop(page, '<b>three tones.aiff', readFileSync(file));
  await page.getByText('/ 0:03').waitFor();
  expect(await page.getByRole('combobox', { name: 'Track' }).locator('option:checked').innerText()).toBe(
    '<b>three tones.aiff',
  );

  const { x, y, width } = await page.getByRole('slider', { name: /^Position/ }).boundingBox();
  await page.mouse.move(x + 0.36 * width, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + 0.64 * width, y + 20, { steps: 3 });
  await page.mouse.up();
  for (let round = 0; round < 3; round++) {
    const heard = await record(page);
    expect(rmsDb(heard)).toBeCloseTo(db(0.25 / Math.SQRT2), 0);
    for (const hz of [300, 1100]) expect(db(amplitudeAt(heard, hz, 44100))).toBeLessThan(-70);
  }
  expect(errors).toEqual([]);
  await stop();
  expect(readdirSync(cwd).filter((name) => name.includes('bantam'))).toEqual([]);
});

test('answers nobody without its token, and reaches no file that it was not given', async () => {
  const cwd = newFolder();
  encode(join(cwd, 'in.wav'), [sine(100, 0.1)]);
  const { url } = await startStudio(cwd, ['in.wav']);
  expect((await fetch(`${url}tracks`)).status).toBe(200);
  expect((await fetch(new URL('/tracks', url))).status).toBe(404);
  expect(
    (await fetch(`${url}tracks/x.wav`, { method: 'POST', body: 'x', headers: { Origin: 'http://127.0.0.1:1' } }))
      .status,
  ).toBe(404);
  expect(await (await fetch(`${url}tests/..%2Fin.wav`)).text()).toMatch(/no longer in the folder/);
  expect(await (await fetch(`${url}tracks/in.wav/sound`)).text()).toMatch(/no longer has that track/);
  expect(await bantam(['studio', '--no-open', 'gone.wav'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('gone.wav'),
  });
});
