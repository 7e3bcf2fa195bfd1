// The studio in Chromium with real audio in and out. PipeWire's convolver stands between a virtual output and a virtual
// microphone, and holds a simulated device in a room. The output is not the default, so the page has to choose it.
import AxeBuilder from '@axe-core/playwright';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { PATIENTLY } from '../../native/hosts.ts';
import { playOn, room } from '../../presets/sweep/simulation.ts';
import { convolve } from '../../support/analysis.ts';
import { launchBrowser } from '../../support/browser.ts';
import { encode } from '../../support/ffmpeg.ts';
import { startPipeWire } from '../../support/pipewire.ts';
import { impulse, scale } from '../../support/signals.ts';
import { openStudio, startStudio } from './harness.ts';

const client = (modules) => `
context.properties = { support.dbus = false }
context.spa-libs = { audio.convert.* = audioconvert/libspa-audioconvert support.* = support/libspa-support }
context.modules = [
  ${['protocol-native', 'client-node', 'adapter', 'metadata'].map((name) => `{ name = libpipewire-module-${name} }`).join('\n')}
  ${modules}
]`;

/** Chromium speaks PulseAudio's protocol. Its buffers are long, so that a busy machine drops none. */
const PULSE = client(`{ name = libpipewire-module-protocol-pulse args = { server.address = [ "unix:native" ] } }`);

const air = (home) =>
  client(`{ name = libpipewire-module-filter-chain args = {
    filter.graph = {
      nodes = [
        ${['left', 'right'].map((side) => `{ type = builtin name = ${side} label = convolver config = { filename = "${join(home, side)}.wav" } }`).join('\n')}
        { type = builtin name = sum label = mixer }
      ]
      links = [ { output = "left:Out" input = "sum:In 1" } { output = "right:Out" input = "sum:In 2" } ]
      inputs = [ "left:In" "right:In" ]
      outputs = [ "sum:Out" ]
    }
    capture.props = { node.name = device node.description = "Test loudspeakers" media.class = Audio/Sink audio.position = [ FL FR ] }
    playback.props = { node.name = microphone node.description = "Test microphone" media.class = Audio/Source audio.position = [ MONO ] priority.session = 2000 }
  } }`);

const MAX_TRIES = 4;

/** Checks that a dialog is accessible; with $BANTAM_SCREENS set, also saves a picture of it in that folder. */
export const looker = (page) => async (name) => {
  const folder = process.env.BANTAM_SCREENS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`) });
  const { violations } = await new AxeBuilder({ page }).include('dialog').analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
};

/** Opens Measure, with `gains` on the way from the left and the right loudspeaker to the microphone. `prepare` runs in the page. */
export async function openMeasure(home, device, gains, prepare = () => {}) {
  const response = scale(playOn(device, scale(impulse(2048), 1e-3)), 1e3);
  ['left', 'right'].forEach((side, place) =>
    encode(join(home, `${side}.wav`), [scale(convolve(response, room(0.45, 2 * place)), gains[place])]),
  );
  const { env, start, ask } = await startPipeWire(home);
  for (const [file, text] of Object.entries({ 'air.conf': air(home), 'pulse.conf': PULSE })) {
    writeFileSync(join(home, file), text);
    start('pipewire', '-c', join(home, file));
  }
  await expect.poll(() => ask('pw-link', '-o'), PATIENTLY).toMatch('microphone');

  const flags = ['--use-fake-ui-for-media-stream', '--audio-buffer-size=4096'];
  const browser = await launchBrowser(flags, { env, ignoreDefaultArgs: ['--mute-audio'] });
  onTestFinished(() => browser.close());
  const { page, errors } = await openStudio(browser, (await startStudio(home)).url);
  const dialog = page.getByRole('dialog');
  const press = (name) => dialog.getByRole('button', { name, exact: true }).click();

  const look = looker(page);

  /** Presses a button that plays, and gives the dialog's text once that has ended. A busy machine may spoil a take. */
  async function play(name, meanwhile = async () => {}) {
    const stop = dialog.getByRole('button', { name: 'Stop' });
    for (let tries = 1; ; tries++) {
      await press((await dialog.getByRole('button', { name }).count()) ? name : 'Sweep through the preset');
      await stop.waitFor();
      if (tries === 1) await meanwhile();
      await stop.waitFor({ state: 'detached', timeout: 200_000 });
      const faults = await dialog.getByRole('alert').allInnerTexts();
      if (faults.length === 0 || tries === MAX_TRIES) return dialog.innerText();
      console.log(`Trying again after: ${faults}`);
    }
  }

  await page.evaluate(prepare);
  await page.getByRole('button', { name: 'Measure…' }).click();
  await look('start');
  await press('Use the microphone');
  for (const [field, label] of [
    ['Output', 'Test loudspeakers'],
    ['Microphone', 'Test microphone'],
  ]) {
    await dialog.getByText('automatic gain are off').waitFor();
    await dialog.getByRole('combobox', { name: field }).selectOption({ label });
  }
  await dialog.getByText('automatic gain are off').waitFor();
  await look('devices');
  await press('Next');
  return { page, errors, dialog, press, play, look };
}
