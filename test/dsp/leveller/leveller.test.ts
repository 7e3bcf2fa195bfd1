import { expect, test } from 'vitest';
import { Chain } from '../../../dsp/chain/chain.ts';
import { READOUT } from '../../../dsp/chain/readouts.ts';
import { peak, rmsDb } from '../../support/analysis.ts';
import { flat, play, render } from '../../support/render.ts';
import { concat, minus, mix, noise, scale, signal, sine } from '../../support/signals.ts';
import { ebur128 } from '../meters/ebur128.ts';

const RATE = 16000;
const lufsOf = (x) => ebur128([x], RATE).integratedLufs;
const part = (x, from, to) => x.subarray(Math.round(from * RATE), to && Math.round(to * RATE));
const silence = (seconds) => new Float64Array(seconds * RATE);
const level = (x, changes = {}) => render([x], { 'leveller.on': true, ...changes }, { rate: RATE })[0];
const gainDb = (x, y, from, to) => rmsDb(part(y, from, to)) - rmsDb(part(x, from, to));
/** The gain in each tenth of a second. */
const gainsDb = (x, y, from, to) => signal(10 * (to - from), (n) => gainDb(x, y, from + n / 10, from + (n + 1) / 10));

/** Four syllables a second, of two strengths. */
const syllables = (seconds) =>
  signal(seconds * RATE, (n) => {
    const t = n / RATE;
    const envelope = Math.sin(4 * Math.PI * t) ** 2 * (t % 0.5 < 0.25 ? 1 : 0.6);
    return envelope * [1, 2, 3, 4, 5].reduce((sum, k) => sum + Math.sin(2 * Math.PI * 140 * k * t) / k, 0);
  });
const SYLLABLES_LUFS = lufsOf(syllables(2));
const speech = (seconds, lufs) => scale(syllables(seconds), 10 ** ((lufs - SYLLABLES_LUFS) / 20));
const noisy = (x, rms = 0.002) => mix(x, noise(x.length / RATE, rms, 1, RATE));

test.each([-20, -24])('a quiet speaker, a loud one and a quiet one all come to a target of %i LUFS', (target) => {
  const y = level(noisy(concat(speech(10, -31), speech(10, -13), speech(10, -31))), { 'leveller.target': target });
  for (const end of [10, 20, 30]) expect(Math.abs(lufsOf(part(y, end - 2, end)) - target)).toBeLessThan(1.5);
});

test.each([
  [-45, 6],
  [-8, -6],
])('speech at %i LUFS gets no more than the range, and the readout gives the gain', (lufs, expectedDb) => {
  const chain = new Chain({ rateHz: RATE, channels: 1 }, flat({ 'leveller.on': true, 'leveller.range': 6 }));
  const x = speech(6, lufs);
  expect(gainDb(x, play(chain, [x])[0], 4, 6)).toBeCloseTo(expectedDb, 1);
  expect(chain.readouts[READOUT.levellerGainDb]).toBeCloseTo(expectedDb, 3);
});

test('in a pause the gain only falls, the noise ends as it came, and the next syllable has its boost', () => {
  const x = noisy(concat(speech(6, -30), silence(6), speech(1, -30)));
  const y = level(x);
  const boostDb = gainDb(x, y, 5, 6);
  expect(boostDb).toBeGreaterThan(8);
  const gains = gainsDb(x, y, 6, 12);
  expect(Math.max(...gains.subarray(1).map((gain, n) => gain - gains[n]))).toBeLessThan(0.01);
  expect(peak(minus(part(y, 7.5, 12), part(x, 7.5, 12)))).toBe(0);
  expect(gainDb(x, y, 12, 12.25)).toBeGreaterThan(boostDb - 1);
});

test('noise is never raised: not as it starts, steps up or stops, nor with clicks or hum in it', () => {
  const hiss = (rms) => noise(3, rms, 2, RATE);
  const clicks = hiss(0.004).map((x, n) => x + (n % (RATE / 2) === 0 ? 0.3 : 0));
  const x = concat(silence(1), hiss(0.002), hiss(0.02), clicks, mix(hiss(0.001), sine(50, 3, 0.03, RATE)), silence(1));
  expect(peak(minus(level(x), x))).toBe(0);
});

test('a bang loses the boost at once, and leaves no long hole in the speech after it', () => {
  const x = noisy(concat(speech(6, -30), noise(0.3, 0.25, 3, RATE), speech(4, -30)));
  const y = level(x);
  expect(gainDb(x, y, 6.15, 6.3)).toBeLessThan(0);
  expect(gainDb(x, y, 8.3, 9.3)).toBeGreaterThan(gainDb(x, y, 5, 6) - 5);
});

test('a longer time follows a change more slowly', () => {
  const x = concat(speech(20, -17), speech(4, -27));
  const [fast, slow] = [1, 10].map((time) => gainDb(x, level(x, { 'leveller.time': time }), 23, 24));
  expect(fast).toBeGreaterThan(slow + 4);
});

test('a steady tone is brought down without ripple, with one gain for both channels', () => {
  const x = sine(50, 8, 0.5, RATE);
  const [left, right] = render([x, scale(x, 0.1)], { 'leveller.on': true, 'leveller.time': 0.5 }, { rate: RATE });
  expect(ebur128([part(left, 6), part(right, 6)], RATE).integratedLufs).toBeCloseTo(-20, 0);
  const gains = gainsDb(x, left, 6, 8);
  expect(Math.max(...gains) - Math.min(...gains)).toBeLessThan(0.02);
  expect(peak(minus(scale(right, 10), left))).toBeLessThan(1e-12);
});
