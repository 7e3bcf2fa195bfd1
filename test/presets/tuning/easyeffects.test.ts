import { expect, test } from 'vitest';
import { importFile } from '../../../presets/index.ts';
import { recognisePreset } from '../../../presets/recognise.ts';
import { lspGain } from '../../../presets/tuning/lsp.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { audioFile, gainOfImpulse, impulseOf, largestError, storedTuning } from '../filters.ts';

const folder = scratchFolders()();
const presetOf = (effects) =>
  JSON.stringify({ output: { blocklist: [], plugins_order: Object.keys(effects), ...effects } }, null, 2);
const imported = (effects, options) => importFile(presetOf(effects), 'effects.json', options);
const bell = (frequency, gain, more) => ({
  type: 'Bell',
  mode: 'APO (DR)',
  slope: 'x1',
  frequency,
  gain,
  q: 1,
  ...more,
});
const equalizer = (...bands) => ({
  'num-bands': bands.length,
  left: Object.fromEntries(bands.map((band, at) => [`band${at}`, band])),
});

// Measured on the LSP Parametric Equalizer 1.2.5 at 48 kHz, with one band at 750 Hz.
const MEASURED_HZ = [60, 200, 400, 600, 900, 1300, 2500, 6000];
test.each([
  ['RLC (BT)', 'peak', 2, -9, 2.35, [0, -0.6, -2.8, -7.2, -7.7, -3.4, -0.7, -0.1]],
  ['RLC (MT)', 'peak', 2, 7, 2.35, [0, 0.4, 2.1, 5.5, 5.9, 2.6, 0.6, 0.1]],
  ['RLC (BT)', 'highpass', 2, 0, 0.6, [-87.7, -45.7, -21.5, -8.8, -1.4, 0.3, 0.3, 0.1]],
  ['RLC (BT)', 'highShelf', 2, -9, 0.6, [0, 0.1, -0.2, -2.2, -6.4, -8.6, -9.1, -9]],
  ['RLC (BT)', 'notch', 2, 0, 0.6, [0, -0.5, -2.7, -9.4, -11, -3.3, -0.7, -0.1]],
  ['RLC (BT)', 'resonance', 2, -9, 0.6, [0, -0.5, -2.5, -6.9, -7.5, -3.1, -0.6, -0.1]],
  ['BWC (BT)', 'peak', 2, -12, 2.35, [0.1, 0, -1.7, -14.3, -17.5, -1, -0.3, 0.2]],
  ['BWC (BT)', 'peak', 2, 7, 2.35, [0, -0.1, 1.5, 4.5, 7.6, 1.4, 0.1, -0.1]],
  ['BWC (BT)', 'lowShelf', 2, 7, 0.6, [8.5, 8.4, 8.1, 6.7, 0.7, -1.1, -1.4, -1.5]],
  ['BWC (BT)', 'lowpass', 2, 0, 0.6, [0, 0, 0, 0, -9.6, -24.5, -48.8, -81.2]],
  ['LRX (BT)', 'peak', 2, -12, 2.35, [0, -0.4, -1.8, -5.9, -6.6, -2.3, -0.5, -0.1]],
  ['LRX (BT)', 'highShelf', 2, -9, 0.6, [-2.6, -2.4, -1.9, -1.1, -7.8, -7.3, -6.6, -6.4]],
  ['APO (DR)', 'lowShelf', 1, -9, 0.6, [-9, -8.7, -7.6, -5.8, -3.4, -1.6, -0.4, -0.1]],
])('%s %s x%d of %d dB is as in the plugin', (mode, shape, slope, gainDb, quality, measuredDb) => {
  const gain = lspGain({ mode, shape, slope, frequencyHz: 750, gainDb, quality });
  MEASURED_HZ.forEach((hz, at) => expect(Math.abs(gain(hz) - measuredDb[at]), `${hz} Hz`).toBeLessThan(0.06));
});

test('the equalisers, filters and convolvers that are on are joined, and the other effects are listed', async () => {
  const room = impulseOf(['highshelf=f=8000:g=4'], { seconds: 0.05 });
  const effects = {
    'filter#0': { mode: '12dB/oct Highpass', frequency: 80, resonance: -3 },
    'bass_enhancer#0': { amount: 4 },
    'equalizer#0': { ...equalizer(bell(3000, -5), bell(500, 9, { mute: true })), 'input-gain': -3 },
    'equalizer#1': { ...equalizer(bell(200, 9)), bypass: true },
    'convolver#0': { 'kernel-name': 'Laptop' },
    'compressor#0': {},
  };
  const result = await imported(effects, { files: { 'Laptop.irs': audioFile(folder, [room, room]) } });
  const wanted = impulseOf(['highpass=f=80', 'equalizer=f=3000:g=-5:t=q:w=1', 'highshelf=f=8000:g=4']);
  expect(largestError(storedTuning(result), gainOfImpulse(wanted))).toBeLessThan(0.2);
  const lost = [/bass_enhancer#0.*its own bass module/, /equalizer#0.*gains of -3.0 dB/, /compressor#0/];
  expect(result.warnings).toEqual(lost.map((pattern) => expect.stringMatching(pattern)));
  expect((await imported(effects)).warnings).toContainEqual(expect.stringMatching(/"Laptop.irs", which was not found/));
  expect(await recognisePreset(new TextEncoder().encode(presetOf(effects)), 'effects.json')).toBeUndefined();
});

test("the filter's quality is shared among its sections", async () => {
  const filter = { type: 'High-pass', mode: 'RLC (BT)', slope: 'x4', frequency: 100, quality: 4 };
  const wanted = impulseOf(Array(4).fill('highpass=f=100:t=q:w=0.75'));
  expect(largestError(storedTuning(await imported({ 'filter#0': filter })), gainOfImpulse(wanted))).toBeLessThan(0.3);
});

test("PulseEffects' values in quotes are read", async () => {
  const texts = JSON.parse(
    JSON.stringify(equalizer(bell(200, 4)), (_, value) => (value.constructor === Number ? String(value) : value)),
  );
  const result = await imported({ equalizer: { ...texts, state: 'true' }, limiter: { state: 'false' } });
  expect([storedTuning(result)(200), result.warnings]).toEqual([expect.closeTo(4, 0), []]);
});

test.each([
  [
    /"equalizer#0" cannot be used: its gain cannot be "loud"/,
    presetOf({ 'equalizer#0': equalizer(bell(200, 'loud')) }),
  ],
  [/no filter that Bantam can use[^]*limiter#0/, presetOf({ 'limiter#0': {} })],
  [/for a microphone/, presetOf({}).replace('output', 'input')],
  [/line \d+/i, presetOf({ 'equalizer#0': equalizer(bell(200, 3)) }).slice(0, -40)],
])('refuses with %s', (message, text) => expect(importFile(text, 'effects.json')).rejects.toThrow(message));
