import { describe, expect, test } from 'vitest';
import { Chain } from '../../../dsp/chain/chain.ts';
import { READOUT } from '../../../dsp/chain/readouts.ts';
import { amplitudeAt, db, peak } from '../../support/analysis.ts';
import { filtered } from '../../support/ffmpeg.ts';
import { flat, play, render } from '../../support/render.ts';
import { minus, mix, RATE, sine } from '../../support/signals.ts';
import { distortionDb, kicks } from './material.ts';

const loudspeaker = { box: { resonanceHz: 150, q: 1, fullScaleExcursion: 4 } };
/** The cone's peak travel, with ffmpeg's low-pass as the cone. */
const travel = (x, { resonanceHz, q, fullScaleExcursion } = loudspeaker.box) =>
  fullScaleExcursion * peak(filtered([x], `lowpass=f=${resonanceHz}:t=q:w=${q}`)[0]);
const steady = (y) => y.subarray(0.25 * RATE, 0.75 * RATE);

describe.each(['full', 'low'])('at %s latency', (latency) => {
  const protect = (x, changes = {}) => render([x], { 'protect.on': true, latency, ...changes }, { loudspeaker })[0];

  test('loud bass is brought to the limit without distortion, and the rest is left', () => {
    const y = protect(mix(sine(50, 1, 0.7), sine(2000, 1, 0.2)));
    // The box moves 4.2 times its rated travel at 50 Hz.
    expect(4.2 * amplitudeAt(steady(y), 50)).toBeGreaterThan(0.85);
    expect(travel(y)).toBeLessThan(1.05);
    expect(db(amplitudeAt(steady(y), 2000) / 0.2)).toBeCloseTo(0, 1);
    expect(distortionDb(steady(protect(sine(50, 1, 0.7))), 50)).toBeLessThan(-70);
  });

  test.each([
    [100, 0],
    [50, 0],
    [100, 12],
    [100, -6],
  ])('kicks stay within %i percent after %i dB of output gain', (limit, gainDb) => {
    const reached = (100 * travel(protect(kicks(1), { 'protect.limit': limit, 'output.gain': gainDb }))) / limit;
    expect(reached).toBeGreaterThan(0.7);
    expect(reached).toBeLessThan(1.05);
  });

  test('sound within the limit passes bit for bit', () => {
    const x = mix(sine(50, 0.5, 0.15), sine(3000, 0.5, 0.7));
    expect(peak(minus(protect(x), x))).toBe(0);
  });
});

test('without a box it assumes one at the cutoff, and its readouts tell what it does', () => {
  const settings = flat({ 'protect.on': true, 'speaker.cutoff': 500 });
  const chain = new Chain({ rateHz: RATE, channels: 1 }, settings);
  const [y] = play(chain, [sine(40, 1, 1)]);
  expect(travel(y, { resonanceHz: 500, q: Math.SQRT1_2, fullScaleExcursion: Math.SQRT2 })).toBeCloseTo(0.95, 2);
  expect(chain.readouts[READOUT.excursion]).toBeCloseTo(0.94, 1);
  expect(chain.readouts[READOUT.protectReductionDb]).toBeCloseTo(db(Math.SQRT2 / 0.95), 1);
});
