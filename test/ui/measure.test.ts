import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEVICES, errorDb, pickUp, playOn, record, trueCurve } from '../presets/sweep/simulation.ts';
import { decode } from '../support/ffmpeg.ts';
import { RATE } from '../support/signals.ts';
import { editors, eventually } from './editor.ts';
import { downloaded, drop } from './studio/harness.ts';
import { looker } from './studio/loop.ts';

const open = editors();

test('the editor points to the studio, saves the sweep, and makes a preset of dropped recordings', async () => {
  const { page, plugin, button, newFolder } = await open();
  const [folder, dialog, look] = [newFolder(), page.getByRole('dialog'), looker(page)];
  await button('Measure a device').click();
  await dialog.getByText('bantam studio').waitFor();
  await look('editor-start');
  const { path } = await downloaded(page, button('Save the sweep…'));
  await button('Close').click();

  const heard = pickUp(playOn(DEVICES.laptop, decode(path)[0]), { delay: 1 });
  const dropped = (name, ...rest) => drop(page, name, readFileSync(record(join(folder, name), ...rest)));
  await dropped('Kitchen.mp3', heard, { rate: 44100, codec: ['-b:a', '128k'] });
  await dialog.getByText('The microphone is not calibrated').waitFor();
  await dropped('Short.wav', heard.subarray(0, 14 * RATE));
  expect(await dialog.getByRole('alert').innerText()).toMatch('Short.wav is not used. The recording is cut short');
  await look('editor-refusal');
  await drop(page, 'mic.txt', [20, 100, 1000, 5000, 20000].map((hz) => `${hz} 0\n`).join(''));
  await dialog.getByText('Microphone: mic.txt').waitFor();
  await look('editor-result');

  await button(/^Load$/).click();
  await eventually(async () => (await plugin.state()).preset?.name).toBe('Kitchen');
  const { preset, parameters } = await plugin.state();
  expect(errorDb(preset.loudspeaker.response.points, trueCurve(DEVICES.laptop))).toBeLessThan(1);
  expect(parameters).toMatchObject({ 'protect.on': true, 'correction.on': true });
});
