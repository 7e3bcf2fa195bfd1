import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { choiceOf } from '../../../dsp/parameters/table.ts';
import { bantam, enhance, spread } from '../../measure/bass.ts';
import { amplitudeAt, db, peak, rmsDb } from '../../support/analysis.ts';
import { instantiate } from '../../support/assembly.ts';
import { render } from '../../support/render.ts';
import { RATE, signal, sine } from '../../support/signals.ts';

const ORDERS = [2, 3, 4, 5, 6, 7, 8];
const { distort, doubles } = await instantiate(join(import.meta.dirname, 'devices.as.ts'));

/** The amplitude of each harmonic that a device makes of a 50 Hz sine, over the sine's. */
function harmonicsOf(generator, size, rateHz) {
  const { handle, array: samples } = doubles(sine(50, 1, size, rateHz));
  distort(choiceOf('bass.generator', generator), rateHz, handle);
  return ORDERS.map((k) => amplitudeAt(samples.subarray(rateHz / 2), 50 * k, rateHz) / size);
}

/** Appendix 2.1 for a sine. */
const rectified = (k) => (k % 2 ? 0 : 4 / (Math.PI * (k * k - 1)));
/** Equation 44 for a sine, with time in radians: c_k is minus half of `rectified`, and the area is 2 / pi. */
const integrated = (k) => (rectified(k) + 4 / Math.PI) / k;
/** The Fourier series of a curve's answer to a full-scale sine. */
const shaped = (curve) => (k) => {
  const angles = signal(256, (n) => (2 * Math.PI * n) / 256);
  return Math.abs(angles.reduce((sum, angle) => sum + curve(Math.cos(angle)) * Math.cos(k * angle), 0)) / 128;
};

describe.each([
  ['rectifier', rectified],
  ['integrator', integrated],
  ['atsr', shaped((x) => 2.5 * Math.atan(0.9 * x) + 2.5 * Math.sqrt(1 - (0.9 * x) ** 2) - 2.5)],
  ['exp2', shaped((x) => (Math.E - Math.exp(1 - x)) / (Math.E - 1))],
])('%s', (generator, closedForm) => {
  test.each([
    [0.5, 12000],
    [0.001, 16000],
  ])('has the harmonics of its closed form, for a peak of %f at %i Hz', (size, rateHz) => {
    const amplitudes = harmonicsOf(generator, size, rateHz);
    ORDERS.forEach((k, n) => expect(Math.abs(amplitudes[n] - closedForm(k))).toBeLessThan(1e-4 + 0.01 * closedForm(k)));
  });

  test('makes harmonics as strong as the bass, at any level and on any note', () => {
    const device = bantam({ 'bass.generator': generator });
    const levels = [
      [80, 0.5],
      [80, 0.005],
      [110, 0.1],
      [200, 0.1],
    ].map(([hz, size]) => rmsDb(device(sine(hz, 1.2, size), 250).subarray(0.6 * RATE)) - db(size / Math.SQRT2));
    expect(spread(levels.slice(0, 2))).toBeLessThan(0.1);
    for (const level of levels) expect(Math.abs(level)).toBeLessThan(1.5);
  });
});

test('the integrator stays bounded on an input that never crosses zero', () => {
  const y = bantam({ 'bass.generator': 'integrator' })(
    signal(2 * RATE, (n) => 0.5 + 0.1 * Math.sin(n / 100)),
    120,
  );
  expect(peak(y.subarray(RATE))).toBeLessThan(0.3);
});

// The filters' gains are scipy's, for cheby1(2, 1, [20, 70]) and ellip(3, 3, 30, [70, 140]).
test.each([
  ['rectifier', 2, rectified(2), -2.94],
  ['rectifier', 4, rectified(4), -26.73],
  ['integrator', 2, integrated(2) * (35 / 40), -2.94],
  ['integrator', 3, integrated(3) * (35 / 40), -3.0],
])("Appendix 3's %s gives harmonic %i of 40 Hz its level", (generator, k, amplitude, fil2Db) => {
  const parameters = { 'bass.generator': generator, 'bass.design': 'paper', 'bass.gain': 15 };
  const y = bantam(parameters)(sine(40, 2, 0.1), 70).subarray(RATE, 1.9 * RATE);
  expect(db(amplitudeAt(y, 40 * k) / 0.1)).toBeCloseTo(-0.96 + db(amplitude) + fil2Db + 15, 1);
});

test.each([
  [44, 6],
  [62.5, 9],
  [88, 9],
  [125, 6],
  [2000, 0],
])('boost raises %f Hz by the %i dB of Table 2', (hz, gainDb) => {
  const y = enhance(sine(hz, 1.5, 0.1), 70, { 'bass.generator': 'boost', 'bass.keep': 100 });
  expect(db(amplitudeAt(y.subarray(RATE / 2), hz) / 0.1)).toBeCloseTo(gainDb, 1);
});

test('the harmonics do not depend on the sample rate', () => {
  const parameters = { 'bass.on': true, 'bass.generator': 'integrator', 'bass.design': 'paper', 'speaker.cutoff': 120 };
  const levels = [8000, 44100, 192000].map((rate) => {
    const [y] = render([sine(60, 1, 0.1, rate)], parameters, { rate });
    return db(amplitudeAt(y.subarray(rate / 2), 180, rate));
  });
  expect(spread(levels)).toBeLessThan(0.05);
});
