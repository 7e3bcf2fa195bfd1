import { describe, expect, test } from 'vitest';
import { render } from '../../../dsp/bantam.ts';
import { settingsOf, toPreset } from '../../../presets/format.ts';
import { boxWithin, broadbandLimitDb, unheldLimits } from '../../../presets/sweep/drive.ts';
import { presetFromTakes } from '../../../presets/sweep/import.ts';
import { analyseTake, search } from '../../../presets/sweep/take.ts';
import { rmsDb } from '../../support/analysis.ts';
import { filtered } from '../../support/ffmpeg.ts';
import { noise, RATE, scale, sine } from '../../support/signals.ts';
import { DEVICES, driver, motor, pickUp, playedOn, SWEEPS, trueLimitDb } from './simulation.ts';

/** What a motor adds to a signal and takes from it, against what it would give if it were linear, in dB. */
function nonlinearDb(device, x) {
  const linear = scale(driver(device, scale(x, 1e-4)), 1e4);
  const error = motor(device, x).map((sample, n) => sample - linear[n]);
  return rmsDb(error.subarray(RATE)) - rmsDb(linear.subarray(RATE));
}

describe.each(Object.entries(DEVICES))('the %s', (name, device) => {
  const take = analyseTake(search({ rateHz: RATE, channels: [pickUp(playedOn(device))] }));
  const { limits } = take;

  test.each([
    ['protection', 0.7, { 'correction.on': false }],
    ['the bass extension', 0.2, { 'protect.on': false }],
  ])('is held back by %s, further than the assumed box would hold it', (_, amplitude, changes) => {
    const { parameters, loudspeaker } = settingsOf(presetFromTakes([{ ...take, name }], {}).preset);
    const voice = sine(4.3 * device.resonanceHz, 1.5, amplitude / 4);
    const x = sine(0.5 * device.resonanceHz, 1.5, amplitude).map((sample, n) => sample + voice[n]);
    const [measured, assumed] = [loudspeaker.box, undefined].map((box) => {
      const settings = {
        parameters: { ...parameters, ...changes, 'bass.on': false, 'limiter.on': false, 'limiter.ceiling': -1 },
        loudspeaker: { ...loudspeaker, box },
      };
      return nonlinearDb(device, render([x], RATE, settings)[0]);
    });
    expect(measured).toBeLessThan(assumed - 5);
  });

  test('has the limits that steady sines find', () => {
    const judged = limits.filter(([hz], at) => at % 2 === 0 && hz < 2.5 * device.resonanceHz);
    const errors = judged.map(([hz, db]) => db - trueLimitDb(device, hz));
    expect(judged[0][0]).toBeLessThan(device.resonanceHz / 2);
    expect(Math.max(...errors)).toBeLessThan(2.5);
    expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(2.5);
    expect(broadbandLimitDb(limits)).toBeCloseTo(device.limiterDb ? device.limiterDb + 1 : 0, 0);
  });
});

describe('a linear device gets no limit from', () => {
  const clean = pickUp(filtered([SWEEPS], `highpass=f=300,${DEVICES.laptop.tone}`)[0]);
  const burst = filtered([noise(0.3, 0.3)], 'lowpass=f=1200')[0];
  const noiseAt = (seconds) => clean.map((sample, n) => sample + (burst[n - seconds * RATE] ?? 0) / 10);
  test.each([
    ['an offset', () => clean.map((sample) => sample + 0.2)],
    ['a noise under the first sweep', () => noiseAt(1.5)],
    ['a noise under the second', () => noiseAt(7.5)],
  ])('%s', (_, spoil) => {
    const { limits } = analyseTake(search({ rateHz: RATE, channels: [spoil()] }));
    expect(boxWithin(limits).fullScaleExcursion).toBeLessThan(1.1);
  });
});

test('a limit at one frequency alone is reported, and does not shape the cone', () => {
  const limits = [200, 250, 320, 400, 2000, 4000].map((hz) => [hz, hz === 320 ? -9 : 0]);
  expect(unheldLimits(limits)).toEqual([[320, -9]]);
  expect(boxWithin(limits).fullScaleExcursion).toBeCloseTo(1, 1);
});

test("a closed box's limits give that box back, in every release", () => {
  const points = Array.from({ length: 24 }, (_, step) => 40 * 2 ** (step / 3)).map((hz) => [
    hz,
    Math.min(0, 20 * Math.log10(Math.hypot(1 - (hz / 320) ** 2, hz / 320 / 1.2) / 5)),
  ]);
  const loudspeaker = { drive: { points }, thieleSmall: { fsHz: 90, qts: 0.5 } };
  const { box } = settingsOf(toPreset({ version: 2, parameters: {}, loudspeaker })).loudspeaker;
  expect(box).toEqual({ resonanceHz: 320, q: 1.2, fullScaleExcursion: expect.closeTo(5, 6) });
});

test('where no limit was reached, the cone bears full scale', () => {
  const box = boxWithin([100, 1000, 10000].map((hz) => [hz, 0]));
  expect(box).toEqual({ resonanceHz: 285, q: 0.71, fullScaleExcursion: expect.closeTo(1, 2) });
});
