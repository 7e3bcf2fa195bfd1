import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from 'vitest';
import { enginesOf } from '../host/system.ts';
import { bandpass } from '../support/analysis.ts';
import { mix, noise, sine, stereo } from '../support/signals.ts';
import { editors, eventually } from './editor.ts';
import { drop, RESPONSE_AT_200_HZ } from './files.ts';

const open = editors();

const figureIn = (text) => parseFloat(text.replace('−', '-'));

/** The frequency of the highest point that the canvas shows in a colour: amber for harmonics, or blue for output. */
const summitHz = (page, amber) =>
  page.locator('canvas').evaluate((canvas, amber) => {
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    for (let at = 0; at < data.length; at += 4) {
      const lead = (data[at] - data[at + 2]) * (amber ? 1 : -1);
      if (data[at + 3] > 128 && lead > 100) return 20 * 1200 ** (((at / 4) % width) / width);
    }
    return 0;
  }, amber);

test('the picture and the meters show the sound that the host plays', async () => {
  const { page, type, playing, button } = await open({
    state: { parameters: { 'output.gain': -6, 'bass.level': 'fixed' } },
  });
  const cells = (name) => page.getByRole('row', { name }).getByRole('cell').allInnerTexts();
  const gauge = async (name) => figureIn(await page.getByRole('meter', { name }).getAttribute('aria-valuetext'));
  await playing(stereo(sine(1000, 1, 10 ** (-23 / 20))), async () => {
    await eventually(() => cells('Momentary')).toEqual(['−23.0', '−29.0']);
    await eventually(async () => (await summitHz(page, false)) / 1000).toBeCloseTo(1, 1);
    await type('output.gain', '28');
    await eventually(() => gauge('Limiter')).toBeCloseTo(-6, 0);
    await eventually(async () => figureIn((await cells('True peak'))[1])).toBeCloseTo(-1, 0);
  });
  await type('output.gain', '0');
  await playing(stereo(sine(100, 1, 0.25)), async () => {
    await eventually(() => gauge('Under cutoff')).toBe(-12);
    await eventually(async () => {
      const hz = await summitHz(page, true);
      return hz > 280 && hz < 520;
    }).toBe(true);
    await eventually(() => gauge('Excursion')).toBeGreaterThan(5);
  });
  await eventually(() => cells('Momentary')).toEqual(['–', '–']);
  await button('Reset the meters').click();
  await eventually(() => cells('True peak')).toEqual(['–', '–']);
});

test('it shows the bass that was found, and the correction as it moves', async () => {
  const { page, playing } = await open({ state: { parameters: { 'correction.on': true } } });
  const gauge = (name) => page.getByRole('meter', { name }).getAttribute('aria-valuetext');
  const topOfGain = () => page.locator('.curves .gain').evaluate((path) => path.getBBox().y);
  await playing(stereo(sine(55, 1, 0.02)), async () => {
    await eventually(() => gauge('Bass found')).toBe('55 Hz');
    await eventually(async () => figureIn(await gauge('Added'))).toBeLessThan(-10);
    await eventually(() => gauge('Lift')).toBe('+12.0 dB');
  });
  const quietTop = await topOfGain();
  await playing(stereo(sine(150, 1, 0.6)), async () => {
    await eventually(async () => figureIn(await gauge('Lift'))).toBeLessThan(3);
    await eventually(topOfGain).toBeGreaterThan(quietTop + 15);
  });
});

test('the panels show the edge, the correlation, the pitch and the depth', async () => {
  const parameters = { 'treble.on': true, 'widen.on': true };
  const { page, control, playing } = await open({ state: { parameters } });
  const gauge = (name) => page.getByRole('meter', { name }).getAttribute('aria-valuetext');
  await playing(stereo(bandpass(noise(2), 100, 6000)), async () => {
    await page.getByText(/Edge found (5\.[7-9]|6\.[0-2])\d kHz/).waitFor();
    await eventually(() => gauge('Correlation')).toMatch(/^\+(1\.00|0\.9)/);
  });
  await control('pal.on').click();
  const note = stereo(mix(...[1, 2, 3, 4, 5].map((n) => sine(110 * n, 1, 0.3 / n))));
  await playing(note, async () => await eventually(() => gauge('Pitch')).toBe('A2 · 110 Hz'));
  await control('pal.preview').click();
  const depth = async () => figureIn(await gauge('Modulation'));
  await playing(note, async () => await eventually(depth).toBeGreaterThan(0), false);
});

test('it says what is heard, what fell back, what does not fit, and that the engine restarted', async () => {
  const { page, host, plugin, urls, control, button, shown, type, stored } = await open();
  const says = (text, state = 'visible') => page.getByRole('status').getByText(text).waitFor({ state });
  await control('audition.speaker').click();
  await says('You hear the result through the loudspeaker.');
  await control('audition.compare').click();
  await says('You hear the unprocessed signal at matched loudness');
  await plugin.set('bypass', true);
  await says('Bypassed');

  await plugin.set('latency', 'low');
  await says(/At low latency/);
  await plugin.set('pal.on', true);
  await plugin.set('pal.modulation', 'ssb');
  await says(/carrier.*does not fit/);
  await button(/\d notices?/).click();
  await says(/does not fit/, 'hidden');

  await type('bass.gain', '7');
  await eventually(() => stored('bass.gain')).toBe(7);
  process.kill(enginesOf(host)[0], 'SIGKILL');
  await eventually(urls).toHaveLength(2);
  await page.goto(urls()[1]);
  await says('The engine stopped and was restarted');
  expect(await shown('bass.gain')).toBe('+7.0 dB');
});

/** The text of whatever is cut off, or sticks out of its panel or of the window. */
const clipped = (page) =>
  page.evaluate(() =>
    [...document.querySelectorAll('button, h2, td, .label, .value, .explanation, .reading strong, .drawer, dialog')]
      .filter((element) => element.checkVisibility())
      .filter((element) => {
        const box = element.getBoundingClientRect();
        const frame = (
          element.parentElement.closest('.display, .field, .menu, section') ?? document.body
        ).getBoundingClientRect();
        const within = box.left >= frame.left && box.right <= frame.right && box.bottom <= frame.bottom;
        return !within || (element.tagName === 'BUTTON' && element.scrollWidth > element.clientWidth + 1);
      })
      .map((element) => element.textContent),
  );

test('at the smallest size, every state passes axe and nothing is clipped', async () => {
  const widest = {
    'bass.decay': 24,
    'bass.gain': -24,
    'limiter.ceiling': -24,
    'output.gain': -48,
    'treble.edge': 20000,
  };
  const { page, plugin, control, button } = await open({ state: { parameters: widest }, active: false });
  async function check(state, part = 'html') {
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().include(part).analyze();
    const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    expect([...found, ...(await clipped(page))], state).toEqual([]);
  }
  await page.getByText('The host has not activated Bantam').waitFor();
  await check('as it opens');
  for (const unfold of await button(/^More /).all()) {
    await unfold.click();
    await check(await unfold.getAttribute('aria-label'), '.drawer');
  }
  for (const id of [
    'correction.on',
    'treble.on',
    'widen.on',
    'pal.on',
    'protect.on',
    'leveller.on',
    'audition.compare',
  ])
    await plugin.set(id, true);
  await plugin.set('latency', 'low');
  await button(/\d notices/).waitFor();
  await control('pal.bass').click();
  await check('all on, with a menu');
  await page.keyboard.press('Escape');
  for (const opener of ['Preset: ', 'Save preset']) {
    await button(opener).click();
    await check(opener, 'dialog');
    await page.keyboard.press('Escape');
  }
  await drop(page, 'Radio.frd', RESPONSE_AT_200_HZ);
  await page.getByRole('img', { name: /cutoff at/ }).waitFor();
  await check('import', 'dialog');
}, 400_000);
