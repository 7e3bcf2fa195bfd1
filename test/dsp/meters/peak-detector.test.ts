import { expect, test } from 'vitest';
import { Arena } from '../../../dsp/kernels/arena.ts';
import { concat, RATE, signal } from '../../support/signals.ts';
import { hardMaterial } from '../dynamics/material.ts';

const FRAMES = 16;

test('a floor just under each block’s true peak hides none of them', () => {
  // The signs of the interpolating filter's taps give the largest overshoot that there is.
  const worst = signal(32 * 65, (n) => (-1) ** Math.floor(Math.abs((n % 65) - 32.5)));
  const x = concat(hardMaterial(RATE)[0], worst);
  const arena = new Arena();
  const { kernels } = arena;
  const { arrays, handle } = arena.sharedBlock(1, FRAMES);
  const [exact, floored] = [0, 1].map(() => kernels.createPeakDetector(1, FRAMES));
  const peak = arena.doubles(1);
  function peakOver(floor, detector) {
    peak[0] = floor;
    kernels.raiseTruePeak(detector, handle, FRAMES, peak.byteOffset);
    return peak[0];
  }
  const missed = [];
  let highest = 0;
  for (let at = 0; at + FRAMES <= x.length; at += FRAMES) {
    arrays[0].set(x.subarray(at, at + FRAMES));
    const expected = peakOver(0, exact);
    if (peakOver(0.9999 * expected, floored) !== expected) missed.push(at);
    highest = Math.max(highest, expected);
  }
  expect(highest).toBeGreaterThan(2.3);
  expect(missed).toEqual([]);
});
