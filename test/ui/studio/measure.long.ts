// The whole of Measure, which takes over a minute in real time: npm run test:measuring
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readPresetFile } from '../../../presets/files.ts';
import { PATIENTLY } from '../../native/hosts.ts';
import { DEVICES, errorDb, trueCurve } from '../../presets/sweep/simulation.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { openMeasure } from './loop.ts';

const newFolder = scratchFolders();

test('Measure finds the curve, and its second sweep shows the correction', async () => {
  const home = newFolder();
  const { page, errors, press, play, look } = await openMeasure(home, DEVICES.laptop, [0.15, 0.12]);
  const started = performance.now();
  const levels = await play('Play the quiet sweeps');
  expect(levels).toMatch(/Good.*Good/s);
  await look('level');
  await press('Next');
  await look('sweeps');
  const screen = await play('Play the loud sweeps', async () => {
    await expect
      .poll(() => page.getByLabel('Microphone level').getAttribute('value').then(Number), PATIENTLY)
      .toBeGreaterThan(-40);
    await look('playing');
  });
  const seconds = (performance.now() - started) / 1000;
  await look('result');
  expect(screen).toMatch('RMS from flat');
  const [headroomDb, peakDb] = [levels.match(/about (\d+)/), screen.match(/peak (-\d+)/)].map((found) => +found[1]);
  expect(Math.abs(headroomDb + peakDb)).toBeLessThanOrEqual(1);
  const [text] = screen.match(/From .*/);
  const [before, after] = [...text.matchAll(/([\d.]+) dB/g)].map(([, figure]) => Number(figure));

  await press('Load and save…');
  await press('Save');
  await page.getByText('Saved “This computer”').waitFor();
  const preset = readPresetFile(join(home, 'presets', readdirSync(join(home, 'presets'))[0]));
  const error = errorDb(preset.loudspeaker.response.points, trueCurve(DEVICES.laptop));
  console.log(`${text} The curve is ${error.toFixed(2)} dB RMS from the true one, after ${seconds.toFixed(0)} s.`);
  expect(error).toBeLessThan(1);
  expect(preset.loudspeaker.drive.points.filter(([, db]) => db < 0)).toEqual([]);
  expect(after).toBeLessThan(before / 2);
  expect(errors).toEqual([]);
});

test('a second place is averaged, and Esc stops the sweeps and loses nothing', async () => {
  const { page, errors, dialog, press, play, look } = await openMeasure(newFolder(), DEVICES.laptop, [0, 0.15]);
  await play('Play the quiet sweeps');
  await press('Next');
  await play('Play the loud sweeps');
  await press('Add a place…');
  await look('place');
  await press('Play the loud sweeps');
  await dialog.getByRole('button', { name: 'Stop' }).waitFor();
  await page.keyboard.press('Escape');
  await expect.poll(() => page.evaluate(() => window.output.context.state), PATIENTLY).toBe('closed');
  await page.getByRole('button', { name: 'Measure…' }).click();
  expect(await play('Play the loud sweeps')).toMatch(/RMS from flat.*Right, place 1.*Right, place 2.*Averaged: 2/s);
  expect(errors).toEqual([]);
});

test('a browser that cannot read a track directly records through Web Audio', async () => {
  const { errors, play } = await openMeasure(newFolder(), DEVICES.laptop, [0.15, 0], () => {
    delete window.MediaStreamTrackProcessor;
  });
  expect(await play('Play the quiet sweeps')).toMatch(/Good.*Nothing was heard.*only the left will be measured/s);
  expect(errors).toEqual([]);
});
