import { expect, test } from 'vitest';
import { Decimator, Fir, Interpolator } from '../../../dsp/blocks/fir.ts';
import { lowpassTaps } from '../../../dsp/blocks/window.ts';
import { Arena } from '../../../dsp/kernels/arena.ts';
import { convolve, db, peak, responseAt } from '../../support/analysis.ts';
import { concat, minus, noise, signal } from '../../support/signals.ts';

const arena = new Arena();
const x = noise(1, 1, 1, 960);
const taps = noise(1, 0.2, 2, 37);

function through(filter) {
  const frames = filter.input.length;
  const blocks = Array.from({ length: x.length / frames }, (_, n) => {
    filter.input.set(x.subarray(n * frames, (n + 1) * frames));
    filter.run();
    return filter.output.slice();
  });
  return concat(...blocks);
}

test.each([4, 12, 64])('FIR filters equal a convolution, in blocks of %i', (frames) => {
  const whole = convolve(x, taps);
  const stuffed = signal(3 * x.length, (n) => (n % 3 ? 0 : 3 * x[n / 3]));
  expect(peak(minus(through(new Fir(arena, taps, frames)), whole))).toBeLessThan(1e-5);
  expect(
    peak(
      minus(
        through(new Decimator(arena, taps, 4, frames)),
        whole.filter((_, n) => n % 4 === 0),
      ),
    ),
  ).toBeLessThan(1e-5);
  expect(peak(minus(through(new Interpolator(arena, taps, 3, frames)), convolve(stuffed, taps)))).toBeLessThan(1e-5);
});

test("a windowed low-pass is 6 dB down at its cutoff and has Kaiser's stop band", () => {
  const lowpass = lowpassTaps(101, 0.2, 0.1102 * (80 - 8.7));
  expect(db(responseAt(lowpass, 0.2, 1).gain)).toBeCloseTo(-6.02, 1);
  for (let at = 0.228; at < 0.5; at += 0.003) expect(db(responseAt(lowpass, at, 1).gain)).toBeLessThan(-79);
});
