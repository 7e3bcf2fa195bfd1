import { describe, expect, test } from 'vitest';
import { settingsOf, toPreset } from '../../../presets/format.ts';
import { boxWithin, broadbandLimitDb } from '../../../presets/sweep/drive.ts';
import { analyseTake, search } from '../../../presets/sweep/take.ts';
import { RATE } from '../../support/signals.ts';
import { DEVICES, pickUp, playedOn, trueLimitDb } from './simulation.ts';

describe.each(Object.entries(DEVICES))('the %s', (_, device) => {
  const { limits } = analyseTake(search({ rateHz: RATE, channels: [pickUp(playedOn(device))] }));

  test('has the limits that steady sines find', () => {
    const judged = limits.filter(([hz], at) => at % 2 === 0 && hz < 2.5 * device.resonanceHz);
    const errors = judged.map(([hz, db]) => db - trueLimitDb(device, hz));
    expect(judged[0][0]).toBeLessThan(device.resonanceHz / 2);
    expect(Math.max(...errors)).toBeLessThan(2.5);
    expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(2.5);
    expect(broadbandLimitDb(limits)).toBeCloseTo(device.limiterDb ? device.limiterDb + 1 : 0, 0);
  });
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
