import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FILTER_FORMATS } from '../../presets/export/formats.ts';
import { findFactoryPreset } from '../../presets/factory.ts';
import { readPresetFile } from '../../presets/files.ts';
import { audioFile, impulseOf } from '../presets/filters.ts';
import { butterworthDb, sweep, workbookOf } from '../presets/samples.ts';
import { editors, eventually } from './editor.ts';
import { drop, RESPONSE_AT_200_HZ } from './files.ts';

const open = editors();
const MARKUP = '<img src=x onerror="document.title=1"><b>&amp;</b>';

test('presets are searched and loaded, marked when modified, and undone as one step', async () => {
  const { page, plugin, button, type, stored } = await open();
  await button('Preset: Default').click();
  await page.keyboard.type('TABLE');
  await eventually(() => page.getByRole('option', { name: 'Phone', exact: true }).count()).toBe(0);
  await page.keyboard.press('Enter');
  const tablet = findFactoryPreset('tablet');
  await eventually(() => plugin.state()).toMatchObject({ preset: tablet, parameters: tablet.parameters });
  await button(/^Preset: Tablet$/).waitFor();
  await type('bass.gain', '5');
  await button('Preset: Tablet, modified').waitFor();
  await button('Undo').click();
  await button(/^Preset: Tablet$/).waitFor();
  await button('Undo').click();
  await button(/^Preset: Default$/).waitFor();
  await eventually(() => stored('speaker.cutoff')).toBe(300);
  await button('Next preset').click();
  await eventually(() => stored('bass.on')).toBe(false);
});

test('a preset named with markup stays text, and replacing or deleting it takes a second click', async () => {
  const { page, button, type, presetFolder } = await open();
  const onDisk = () => readdirSync(presetFolder).map((file) => readPresetFile(join(presetFolder, file)));
  await type('bass.gain', '5');
  await button('Save preset').click();
  for (const field of ['Name', 'Author', 'Notes']) await page.getByLabel(field).fill(MARKUP);
  await button(/^Save$/).click();
  await page.getByText(`Saved “${MARKUP}”`).waitFor();
  expect((await button('Preset: ').innerText()).trim()).toBe(MARKUP);

  await type('bass.gain', '6');
  await button('Save preset').click();
  await button(/^Save$/).click();
  await button('Replace').waitFor();
  expect(onDisk()).toMatchObject([{ name: MARKUP, notes: MARKUP, parameters: { 'bass.gain': 5 } }]);
  await button('Replace').click();
  await eventually(onDisk).toMatchObject([{ parameters: { 'bass.gain': 6 } }]);

  await button('Preset: ').click();
  await page.getByRole('option', { name: MARKUP, selected: true }).waitFor();
  expect([await page.locator('img').count(), await page.title()]).toEqual([0, 'Bantam']);
  await button('Delete…').click();
  expect(onDisk()).toHaveLength(1);
  await button('Delete it').click();
  await eventually(onDisk).toEqual([]);
});

test('A/B opens from a stored state, and it and the history outlive the window', async () => {
  const editorMemory = JSON.parse(readFileSync(new URL('../fixtures/editor/memory-1.json', import.meta.url), 'utf8'));
  const { page, plugin, urls, button, stored } = await open({
    state: { parameters: { 'bass.gain': 2 }, editorMemory },
  });
  await button('A/B: B is playing').click();
  await button('Preset: Kitchen radio, modified').waitFor();
  await eventually(() => plugin.state()).toMatchObject({
    parameters: { ...editorMemory.spare.parameters, 'bass.level': 'fixed' },
    editorMemory: { side: 'A', distanceCm: 120, spare: { parameters: { 'bass.gain': 2 } } },
  });
  await button('Copy to B').click();
  await eventually(async () => (await plugin.state()).editorMemory.spare.preset.name).toBe('Kitchen radio');

  await plugin.closeView();
  await page.getByRole('alert').getByText('lost its connection').waitFor();
  await plugin.openView({ onScreen: false });
  await eventually(urls).toHaveLength(2);
  await page.goto(urls()[1]);
  await button('Undo').click();
  await button('A/B: A is playing').click();
  await eventually(() => stored('bass.gain')).toBe(2);
});

test('a dropped measurement is previewed before it is loaded, and a bad file says why', async () => {
  const { page, plugin, button, stored } = await open();
  await drop(page, 'broken.json', '{"version": 1, "parameters": {"bass.gain": 99}}');
  await page.getByRole('alert').getByText('bass.gain cannot be 99').waitFor();
  expect(await button(/^Load$/).isDisabled()).toBe(true);

  await drop(page, 'Radio.frd', RESPONSE_AT_200_HZ);
  await page.getByRole('img', { name: /cutoff at (19|20)\d Hz/ }).waitFor();
  expect(await stored('speaker.cutoff')).toBe(300);
  await page.getByRole('textbox', { name: 'Cutoff' }).fill('250 Hz');
  await page.getByRole('img', { name: /cutoff at 250 Hz/ }).waitFor();
  await button(/^Load$/).click();
  await eventually(() => plugin.state()).toMatchObject({
    parameters: { 'speaker.cutoff': 250 },
    preset: { name: 'Radio', loudspeaker: { response: { basis: 'measured' } } },
  });
});

const LIST = 'Preamp: -4 dB\nInclude: bass.txt\nFilter 1: ON PK Fc 3000 Hz Gain -6 dB Q 1';
const BASS = 'Filter: ON LSC Fc 150 Hz Gain 4 dB Q 0.7';

async function pick(page, field, choice) {
  await page.getByRole('button', { name: field }).click();
  await page.getByRole('menu').getByText(choice).click();
}

test('a pasted tuning says what it lacks, goes onto the preset, and is exported', async () => {
  const { page, plugin, button } = await open();
  await pick(page, 'Import and export', 'Export the correction');
  await page.getByRole('alert').getByText('no fixed filters').waitFor();
  await button('Cancel').click();

  await pick(page, 'Import and export', 'Paste text');
  await page.getByRole('dialog').getByRole('textbox').fill(LIST);
  await button(/^Load$/).click();
  await page.getByText('Not carried over: Line 2, the file "bass.txt"').waitFor();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Find').click()]);
  await chooser.setFiles({ name: 'other.txt', mimeType: 'text/plain', buffer: Buffer.from(BASS) });
  await page.getByText('2 filters').waitFor();
  await pick(page, 'Put onto', 'Default');
  await button(/^Load$/).click();
  await eventually(() => plugin.state()).toMatchObject({
    parameters: { 'correction.on': true, 'bass.on': true },
    preset: { loudspeaker: { correction: { source: 'Pasted text' } } },
  });

  const { preset } = await plugin.state();
  for (const { title, write } of FILTER_FORMATS.slice(0, 2)) {
    await pick(page, 'Import and export', 'Export the correction');
    await pick(page, 'Format', title);
    await pick(page, 'Sample rate', '44.1 kHz');
    const [download] = await Promise.all([page.waitForEvent('download'), button('Export…').click()]);
    const [saved, wanted] = [readFileSync(await download.path()), Buffer.from(await write(preset, 44100))];
    // The browser's last digits may differ from Node's.
    expect(saved.length / wanted.length).toBeCloseTo(1, 2);
    expect(saved.subarray(0, 200)).toEqual(wanted.subarray(0, 200));
  }
});

test('an impulse response and a workbook are read as the user chooses', async () => {
  const { page, newFolder } = await open();
  await drop(page, 'a.wav', audioFile(newFolder(), [impulseOf(['highpass=f=400'], { delay: 100 })]));
  await page.getByRole('img', { name: /cutoff at (39|40)\d Hz/ }).waitFor();
  await page.getByText('Assumed: a measured response').waitFor();
  await pick(page, 'Read as', 'A tuning');
  await page.getByRole('img', { name: 'The tuning.' }).waitFor();

  const sheetAt = (cutoffHz) => sweep().map((hz) => [hz, butterworthDb(hz, cutoffHz)]);
  await drop(page, 'a.xlsx', workbookOf({ Left: sheetAt(200), Right: sheetAt(500) }));
  await page.getByRole('img', { name: /cutoff at (19|20)\d Hz/ }).waitFor();
  await pick(page, 'Sheet', 'Right');
  await page.getByRole('img', { name: /cutoff at (49|50)\d Hz/ }).waitFor();
});

test('what is exported or copied comes back by import or paste', async () => {
  const { page, button, type, stored, newFolder } = await open();
  const choose = async (name) => {
    await button('Import and export').click();
    await page.getByRole('menuitem', { name }).click();
  };
  async function roundTrip(gain, keep, restore) {
    await type('bass.gain', String(gain));
    const kept = await keep();
    await type('bass.gain', '0');
    await restore(kept);
    await eventually(() => stored('bass.gain')).toBe(gain);
  }
  const exported = (form) => async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), choose(`Export as ${form}`)]);
    const file = join(newFolder(), download.suggestedFilename());
    await download.saveAs(file);
    return file;
  };
  const importFile = async (file) => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), choose('Import a preset')]);
    await chooser.setFiles(file);
    await button(/^Load$/).click();
  };
  const copy = async () => {
    await page.evaluate(() => navigator.clipboard.writeText(''));
    await choose('Copy as text');
    await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toMatch(/^bantam-preset:/);
  };
  await roundTrip(1, exported('JSON'), importFile);
  await roundTrip(2, exported('.vstpreset'), importFile);
  await roundTrip(3, copy, () => page.keyboard.press('Control+v'));
  await roundTrip(4, copy, async () => {
    await choose('Paste text');
    await button(/^Load$/).click();
    await page.getByRole('alert').getByText("This is not a preset's text").waitFor();
    await page.getByRole('textbox').press('Control+v');
    await button(/^Load$/).click();
  });
});
