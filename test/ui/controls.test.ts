import { expect, test } from 'vitest';
import { PARAMETERS } from '../../dsp/parameters/table.ts';
import { sine, stereo } from '../support/signals.ts';
import { editors, eventually } from './editor.ts';

const open = editors();

test('a drag reaches the host as one gesture on its UI thread, and the host moves the controls', async () => {
  const { page, plugin, control, drag, shown, stored, button } = await open({ active: false });
  await drag(control('bass.gain'), 0, 50);
  const events = [];
  await eventually(async () => (events.push(...(await plugin.events())), events.at(-1)?.type)).toBe('end');
  expect(events.map(({ type }) => type).join()).toMatch(/^begin(,edit)+,end$/);
  expect(events.every(({ id, onUiThread }) => id === 'bass.gain' && onUiThread)).toBe(true);
  expect([events.at(-2).value, await shown('bass.gain')]).toEqual([0.75, '+12.0 dB']);

  await plugin.set('bass.decay', 20);
  await plugin.set('widen.on', true);
  await eventually(() => shown('bass.decay')).toBe('20.0 dB/oct');
  await page.getByRole('switch', { name: 'Widening', checked: true }).waitFor();
  expect(await plugin.events()).toEqual([]);

  // Undoing an edit leaves alone what the host has moved since.
  await button('Undo').click();
  await eventually(() => stored('bass.gain')).toBe(0);
  expect(await stored('bass.decay')).toBeCloseTo(20);
  await page.keyboard.press('Control+Shift+Z');
  await eventually(() => stored('bass.gain')).toBe(12);
});

test('automation that comes with the audio moves the controls', async () => {
  const { plugin, shown, button } = await open();
  await plugin.play(stereo(sine(100, 0.1)), { changes: [[1000, 'speaker.cutoff', 150]] });
  await eventually(() => shown('speaker.cutoff')).toBe('150 Hz');
  await button('Preset: Default, modified').waitFor();
  expect(await button('Undo').isDisabled()).toBe(true);
});

test('a knob takes a fine drag, the wheel, a double click, keys and typed values', async () => {
  const { page, control, drag, shown, stored, type } = await open();
  const gainIs = (value) => eventually(() => stored('bass.gain')).toBe(value);
  await page.keyboard.down('Shift');
  await drag(control('bass.gain'), 0, -50);
  await page.keyboard.up('Shift');
  await gainIs(-1.2);
  await control('bass.gain').dblclick();
  await gainIs(0);
  await page.mouse.wheel(0, -120);
  await gainIs(1);
  await page.keyboard.press('Shift+ArrowUp');
  await gainIs(1.1);
  await page.keyboard.press('Tab');
  await page.keyboard.press('End');
  await eventually(() => stored('bass.decay')).toBe(24);

  await type('bass.gain', '−3,5 dB');
  await gainIs(-3.5);
  await type('bass.gain', '99');
  await gainIs(24);
  await type('speaker.cutoff', '1.2k');
  await eventually(() => shown('speaker.cutoff')).toBe('1.20 kHz');
  await type('speaker.cutoff', '3 dB');
  await page.getByRole('tooltip').getByText('Type a number from 30 to 1500 Hz.').waitFor();
  await page.keyboard.press('Escape');
  expect(await stored('speaker.cutoff')).toBe(1200);

  await control('bass.generator').press('Enter');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await eventually(() => stored('bass.generator')).toBe('integrator');
  await control('widen.amount').hover();
  await page.getByRole('tooltip').getByText('How much of the widening is applied.').waitFor();
});

test("after a click, the transport's keys are left to the host", async () => {
  const { page, control, shown } = await open();
  await page.evaluate(() => {
    globalThis.used = [];
    addEventListener('keydown', (event) => event.defaultPrevented && globalThis.used.push(event.key));
  });
  await page.keyboard.press('Control+z');
  await control('treble.on').click();
  await page.keyboard.press('Space');
  await control('bass.gain').click();
  for (const key of ['Space', 'Home', 'r', 'Control+s', 'ArrowUp']) await page.keyboard.press(key);
  expect(await page.evaluate(() => globalThis.used)).toEqual(['ArrowUp']);
  await eventually(() => shown('bass.gain')).toBe('+0.5 dB');
  expect(await control('treble.on').getAttribute('aria-checked')).toBe('true');

  // Whoever steers by keyboard needs the space bar.
  await page.keyboard.press('Tab');
  await control('treble.on').press('Space');
  await eventually(() => control('treble.on').getAttribute('aria-checked')).toBe('false');
});

test("the handles follow the pointer, and the spacing sets the loudspeakers' angle", async () => {
  const { page, drag, stored, button } = await open({ state: { parameters: { 'treble.on': true } } });
  const { width } = await page.locator('canvas').boundingBox();
  const octave = width / Math.log2(24000 / 20);
  await drag(page.locator('[data-handle="speaker.cutoff"]'), -octave, 0);
  await eventually(() => stored('speaker.cutoff')).toBe(150);
  await drag(page.locator('[data-handle="treble.edge"]'), -octave, 0);
  await eventually(() => stored('treble.edge')).toBeCloseTo(4000, -1);
  expect(await stored('treble.auto')).toBe(false);
  await button('Undo').click();
  await eventually(async () => [await stored('treble.edge'), await stored('treble.auto')]).toEqual([8000, true]);

  await button('More widening').click();
  for (const name of ['Listening distance', 'Spacing']) {
    await button(name).click();
    await page.keyboard.insertText('60 cm');
    await page.keyboard.press('Enter');
  }
  await eventually(() => stored('speaker.angle')).toBeCloseTo((Math.atan(30 / 60) * 180) / Math.PI);
});

test('every parameter of the table has a control', async () => {
  const { page } = await open();
  const found = new Set();
  for (const unfold of await page.getByRole('button', { name: /^More / }).all()) {
    await unfold.click();
    const ids = await page.locator('[data-parameter]').evaluateAll((all) => all.map((each) => each.dataset.parameter));
    for (const id of ids) found.add(id);
  }
  expect([...found].sort()).toEqual(PARAMETERS.map(({ id }) => id).sort());
});
