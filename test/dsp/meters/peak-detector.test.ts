import { expect, test } from 'vitest';
import { Arena } from '../../../dsp/kernels/arena.ts';
import { PeakDetector } from '../../../dsp/meters/peak-detector.ts';
import { peak } from '../../support/analysis.ts';
import { concat, RATE, signal } from '../../support/signals.ts';
import { hardMaterial } from '../dynamics/material.ts';

const FRAMES = 16;

test('a floor just under each block’s true peak hides none of them', () => {
  // The signs of the interpolating filter's taps give the largest overshoot that there is.
  const worst = signal(32 * 65, (n) => (-1) ** Math.floor(Math.abs((n % 65) - 32.5)));
  const x = concat(hardMaterial(RATE)[0], worst);
  const arena = new Arena();
  const block = arena.block(1, FRAMES);
  const [exact, floored] = [0, 1].map(() => new PeakDetector(arena, 1, FRAMES));
  const missed = [];
  let highest = 0;
  for (let at = 0; at + FRAMES <= x.length; at += FRAMES) {
    block[0].set(x.subarray(at, at + FRAMES));
    exact.process(block, FRAMES);
    floored.floor = 0.9999 * peak(exact.peaks);
    floored.process(block, FRAMES);
    if (peak(floored.peaks) !== peak(exact.peaks)) missed.push(at);
    highest = Math.max(highest, peak(exact.peaks));
  }
  expect(highest).toBeGreaterThan(2.3);
  expect(missed).toEqual([]);
});
