import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RealFft } from '../../../dsp/blocks/fft.ts';
import { Arena } from '../../../dsp/kernels/arena.ts';
import { peak, responseAt } from '../../support/analysis.ts';
import { instantiate } from '../../support/assembly.ts';
import { minus, noise, signal } from '../../support/signals.ts';

const arena = new Arena();
const { doubles, transform } = await instantiate(join(import.meta.dirname, 'fft.as.ts'));
const dft = (x) => Array.from(x, (_, k) => responseAt(x, k, x.length));

test.each([16, 32, 64, 128, 256, 512])('the complex FFT of %i values equals the sum that defines it', (size) => {
  const [re, im] = [1, 2].map((seed) => noise(1, 1, seed, size));
  const [a, b] = [dft(re), dft(im)];
  const [ofRe, ofIm] = [re, im].map(doubles);
  transform(ofRe.handle, ofIm.handle, false);
  expect(
    peak(
      minus(
        signal(size, (k) => a[k].re - b[k].im),
        ofRe.array,
      ),
    ),
  ).toBeLessThan(1e-4);
  expect(
    peak(
      minus(
        signal(size, (k) => a[k].im + b[k].re),
        ofIm.array,
      ),
    ),
  ).toBeLessThan(1e-4);
  transform(ofRe.handle, ofIm.handle, true);
  expect(peak(signal(size, (n) => ofRe.array[n] / size - re[n]))).toBeLessThan(1e-5);
});

test.each([32, 64, 512, 1024])('the real FFT of %i values equals that sum, and its inverse restores them', (size) => {
  const x = noise(1, 1, 3, size);
  const expected = dft(x);
  const fft = new RealFft(arena, size);
  fft.time.set(x);
  fft.forward();
  expect(peak(fft.re.map((re, k) => Math.hypot(re - expected[k].re, fft.im[k] - expected[k].im)))).toBeLessThan(1e-4);
  fft.time.fill(0);
  fft.inverse();
  expect(peak(minus(x, fft.time))).toBeLessThan(1e-5);
});
