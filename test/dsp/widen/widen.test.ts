import { describe, expect, test } from 'vitest';
import { Chain } from '../../../dsp/chain/chain.ts';
import { noticesFor } from '../../../dsp/chain/notices.ts';
import { READOUT } from '../../../dsp/chain/readouts.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { speakerAngleDegrees } from '../../../dsp/widen/geometry.ts';
import { peak, powerDb } from '../../support/analysis.ts';
import { flat, play, render } from '../../support/render.ts';
import { minus, mix, noise, RATE, scale } from '../../support/signals.ts';
import { gainsDb, heardAngle, measuredHead, panned, pressureError, spectrumAt, transparentHead } from './ears.ts';

const METHODS = ['natural', 'fir', 'hrtf'];
const kemar = measuredHead();
const sin = (degrees) => Math.sin((degrees * Math.PI) / 180);
const settings = (method, more = {}) => ({
  'widen.on': true,
  'widen.method': method,
  'widen.angle': 30,
  'speaker.angle': 10,
  'speaker.cutoff': 120,
  ...more,
});
const widened = (sound, method, more = {}, rate = RATE) => render(sound, settings(method, more), { rate });

describe('fir', () => {
  const withRatio = (h, alpha, more = {}) => ({
    'speaker.angle': alpha,
    'widen.angle': (Math.asin(h * sin(alpha)) * 180) / Math.PI,
    'widen.limit': 24,
    ...more,
  });
  /** H1 and H2: equations 26 and 27, 28 and 29, and 21 and 22. */
  const PAPER = {
    3: (a) => [2 * Math.cos(2 * a), -1],
    5: (a) => [1 + 2 * Math.cos(4 * a), -2 * Math.cos(2 * a)],
    7: (a) => [Math.sin(8 * a) / Math.sin(2 * a), Math.sin(-6 * a) / Math.sin(2 * a)],
  };

  test.each([
    [3, 10, 48000, 'full'],
    [3, 10, 44100, 'low'],
    [5, 9, 48000, 'full'],
    [5, 6, 96000, 'low'],
    [7, 7, 48000, 'full'],
  ])("has the paper's filters for h = %i at %i degrees, %i Hz and %s latency", (h, alpha, rate, latency) => {
    const output = widened(panned([1, 0]), 'fir', withRatio(h, alpha, { latency }), rate);
    for (let hz = 50; hz < 18000; hz *= 1.2) {
      PAPER[h]((2 * Math.PI * hz * 0.0875 * sin(alpha)) / 343).forEach((expected, channel) => {
        expect(spectrumAt(output[channel], hz, rate).re).toBeCloseTo(expected, 2);
        expect(spectrumAt(output[channel], hz, rate).im).toBeCloseTo(0, 4);
      });
    }
  });

  test.each([0.5, 1.5, 2, 4, 6.2])('between them, at h = %f, still places low frequencies and stays bounded', (h) => {
    const parameters = withRatio(h, 7);
    const output = widened(panned([1, 0]), 'fir', parameters);
    expect(
      powerDb(pressureError(transparentHead(0.0875), output, 7, parameters['widen.angle'], 100, 600)),
    ).toBeLessThan(-25);
    expect(Math.max(...gainsDb(widened(panned([1, -1]), 'fir', parameters)[0], 50, 20000))).toBeLessThan(
      20 * Math.log10(h) + 0.01,
    );
  });
});

describe('hrtf', () => {
  test.each([
    [10, 30],
    [5, 15],
    [15, 45],
    [20, 60],
  ])('from %i degrees gives both ears the pressure of a source at %i', (alpha, beta) => {
    const output = widened(panned([1, 0]), 'hrtf', { 'speaker.angle': alpha, 'widen.angle': beta, 'widen.limit': 18 });
    const errorDb = (sound, lowHz, highHz) => powerDb(pressureError(kemar, sound, alpha, beta, lowHz, highHz));
    expect(errorDb(output, 200, 1500)).toBeLessThan(-22);
    expect(errorDb(output, 200, 1500)).toBeLessThan(errorDb(panned([1, 0]), 200, 1500) - 12);
    expect(errorDb(output, 1500, 12000)).toBeLessThan(errorDb(panned([1, 0]), 1500, 12000) - 12);
  });

  test('moves smoothly between the measured angles', () => {
    const heard = [25, 27.5, 30].map((angle) =>
      heardAngle(kemar, widened(panned([1, 0]), 'hrtf', { 'widen.angle': angle }), 10),
    );
    heard.forEach((angle, n) => expect(Math.abs(angle - (25 + 2.5 * n))).toBeLessThan(1));
  });
});

describe('natural', () => {
  test.each([0, -10, 10])(
    'is heard at the angle asked for with the head turned by %i degrees, on two heads',
    (turn) => {
      const output = widened(panned([1, 0]), 'natural');
      for (const head of [kemar, transparentHead(0.11)])
        expect(Math.abs(heardAngle(head, output, 10, turn) - 30)).toBeLessThan(3);
    },
  );

  test('leaves the centre and the mono fold-down as they were', () => {
    const [a, b] = [1, 2].map((seed) => noise(0.3, 0.1, seed));
    expect(widened([a, a], 'natural').map((y) => peak(minus(y, a)))).toEqual([0, 0]);
    expect(peak(minus(mix(...widened([a, b], 'natural')), mix(a, b)))).toBeLessThan(1e-15);
  });

  test.each([60, 300, 1500])('boosts nothing below a cutoff of %i Hz', (cutoffHz) => {
    for (const angle of [15, 30, 60]) {
      const [side] = widened(panned([1, -1], 2 ** 14), 'natural', { 'speaker.cutoff': cutoffHz, 'widen.angle': angle });
      expect(Math.max(...gainsDb(side, 20, cutoffHz))).toBeLessThan(0.3);
    }
  });

  test('is causal, and the same at both latencies', () => {
    const [full, low] = ['full', 'low'].map((latency) => widened(panned([1, 0]), 'natural', { latency })[1]);
    expect(full.findIndex((sample) => sample !== 0)).toBe(panned([1])[0].indexOf(1));
    expect(peak(minus(full, low))).toBeLessThan(1e-12);
  });
});

describe.each(METHODS)('%s', (method) => {
  const [a, b] = [1, 2].map((seed) => noise(0.3, 0.1, seed));

  test.each([3, 9])('keeps to a boost limit of %i dB, and reaches it', (limitDb) => {
    const parameters = { 'widen.angle': 60, 'widen.limit': limitDb };
    const gains = [1, -1].flatMap((right) => [
      ...gainsDb(widened(panned([1, right]), method, parameters)[0], 50, 20000),
    ]);
    expect(Math.abs(Math.max(...gains) - limitDb)).toBeLessThan(0.5);
  });

  test('changes nothing at an amount of 0, or at the real angle, and half as much at 50 %', () => {
    const change = (parameters) => minus(widened([a, b], method, parameters)[0], a);
    expect(peak(change({ 'widen.amount': 0 }))).toBeLessThan(1e-6);
    expect(peak(change({ 'widen.angle': 10 }))).toBeLessThan(1e-6);
    expect(peak(minus(scale(change({ 'widen.amount': 50 }), 2), change({})))).toBeLessThan(1e-5);
    expect(peak(change({}))).toBeGreaterThan(0.01);
  });

  test('passes mono unchanged', () => expect(peak(minus(widened([a], method)[0], a))).toBe(0));

  test('reports the correlation of its output', () => {
    const correlation = (sound) => {
      const chain = new Chain({ rateHz: RATE, channels: 2 }, flat(settings(method, { 'widen.amount': 0 })));
      play(chain, sound);
      return chain.readouts[READOUT.widenCorrelation];
    };
    expect(correlation([a, a])).toBeCloseTo(1, 3);
    expect(correlation([a, scale(a, -1)])).toBeCloseTo(-1, 3);
    expect(correlation([a, mix(a, b)])).toBeCloseTo(Math.SQRT1_2, 1);
  });
});

test('says when a method falls back, when the boost limit stops it, and when the input is mono', () => {
  const about = (parameters, channels = 2) =>
    noticesFor(packSettings(flat(parameters)), { rateHz: RATE, channels }).map(({ text }) => text);
  expect(about(settings('natural'))).toEqual([]);
  expect(about(settings('hrtf', { latency: 'low' }))).toEqual([expect.stringContaining('falls back to natural')]);
  expect(about(settings('fir', { 'speaker.angle': 5 }))).toEqual([expect.stringContaining('at 20° of the 30°')]);
  expect(about(settings('fir'), 1)).toEqual([expect.stringContaining('mono passes unchanged')]);
});

test('spacing and distance give the angle', () => expect(speakerAngleDegrees(2, Math.sqrt(3))).toBeCloseTo(30, 9));
