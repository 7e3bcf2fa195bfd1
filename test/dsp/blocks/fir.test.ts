import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lowpassTaps } from '../../../dsp/blocks/window.ts';
import { convolve, db, peak, responseAt } from '../../support/analysis.ts';
import { instantiate } from '../../support/assembly.ts';
import { minus, noise, signal } from '../../support/signals.ts';

const filters = await instantiate(join(import.meta.dirname, 'fir.as.ts'));
const x = noise(1, 1, 1, 960);
const taps = noise(1, 0.2, 2, 37);

test.each([4, 12, 64])('FIR filters equal a convolution, in blocks of %i', (frames) => {
  function error(filter, factor, expected) {
    const output = filters.doubles(new Float64Array(expected.length));
    filter(filters.doubles(taps).handle, frames, filters.doubles(x).handle, output.handle, factor);
    return peak(minus(output.array, expected));
  }
  const whole = convolve(x, taps).subarray(0, x.length);
  const everyFourth = whole.filter((_, n) => n % 4 === 0);
  const stuffed = signal(3 * x.length, (n) => (n % 3 ? 0 : 3 * x[n / 3]));
  expect(error(filters.convolve, 1, whole)).toBeLessThan(1e-5);
  expect(error(filters.decimate, 4, everyFourth)).toBeLessThan(1e-5);
  expect(error(filters.interpolate, 3, convolve(stuffed, taps).subarray(0, stuffed.length))).toBeLessThan(1e-5);
});

test("a windowed low-pass is 6 dB down at its cutoff and has Kaiser's stop band", () => {
  const lowpass = lowpassTaps(101, 0.2, 0.1102 * (80 - 8.7));
  expect(db(responseAt(lowpass, 0.2, 1).gain)).toBeCloseTo(-6.02, 1);
  for (let at = 0.228; at < 0.5; at += 0.003) expect(db(responseAt(lowpass, at, 1).gain)).toBeLessThan(-79);
});
