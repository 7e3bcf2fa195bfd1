import { describe, expect, test } from 'vitest';
import { resample } from '../../../cli/render/resample.ts';
import { db, peak } from '../../support/analysis.ts';
import { concat, minus, noise, sine } from '../../support/signals.ts';

async function converted(x, fromHz, toHz, blockFrames = x.length) {
  const blocks = Array.from({ length: Math.ceil(x.length / blockFrames) }, (_, n) => [
    x.subarray(n * blockFrames, (n + 1) * blockFrames),
  ]);
  return concat(
    ...(await Array.fromAsync(resample(blocks, { rateHz: fromHz, channels: 1 }, toHz), ([y]) => y.slice())),
  );
}

/** Away from where the tone starts and stops. */
const steady = (x) => x.subarray(x.length / 4, -x.length / 4);

describe.each([
  [44100, 48000],
  [48000, 44100],
  [8000, 48000],
  [96000, 44100],
  [384000, 8000],
  [44100, 192000],
  [44100, 48001],
  [48001, 22050],
])('from %i to %i Hz', (fromHz, toHz) => {
  const nyquistHz = Math.min(fromHz, toHz) / 2;

  // The difference from the ideal tone holds every fault at once: level, delay, images and noise.
  test('tones up to 92 % of the band come out within -120 dB of the ideal', async () => {
    for (const share of [0.01, 0.45, 0.8, 0.92]) {
      const output = await converted(sine(share * nyquistHz, 0.2, 1, fromHz), fromHz, toHz);
      const ideal = sine(share * nyquistHz, 0.2, 1, toHz);
      expect(output).toHaveLength(ideal.length);
      expect(db(peak(steady(minus(output, ideal))))).toBeLessThan(-120);
    }
  });

  if (toHz > fromHz) return;
  test('tones above the new band alias under -120 dB', async () => {
    for (const hz of [1.001 * nyquistHz, 1.02 * nyquistHz, 0.499 * fromHz]) {
      expect(db(peak(steady(await converted(sine(hz, 0.2, 1, fromHz), fromHz, toHz))))).toBeLessThan(-120);
    }
  });
});

test('the output does not depend on the blocks', async () => {
  const x = noise(1);
  const whole = await converted(x, 48000, 44100);
  for (const blockFrames of [7, 20000])
    expect(peak(minus(await converted(x, 48000, 44100, blockFrames), whole))).toBe(0);
});

test('a sound shorter than the filter keeps its duration', async () => {
  expect(await converted(Float64Array.of(1, 1, 1), 8000, 48000)).toHaveLength(18);
});
