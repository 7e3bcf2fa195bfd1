import { describe, expect, test } from 'vitest';
import { treble } from '../../../dsp/treble/treble.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import {
  amplitudeAt,
  bandpass,
  db,
  energy,
  peak,
  powerDb,
  powerWhere,
  rmsDb,
  spectrum,
} from '../../support/analysis.ts';
import { flat, render } from '../../support/render.ts';
import { concat, impulse, minus, mix, noise, RATE, scale, sine, stereo } from '../../support/signals.ts';
import { aliasesDb, changeBelowDb, cut, given } from './measures.ts';

const RECTIFIER = { 'treble.method': 'rectifier' };
const bandOf = (sound, edgeHz, parameters = {}) =>
  render(sound, { ...given(edgeHz), 'treble.listen': true, ...parameters });
const settled = (x) => x.subarray(RATE / 5, -RATE / 10);
const levelDb = (x, lowHz, highHz) =>
  powerDb(powerWhere(spectrum(x), (hz) => hz >= lowHz && hz < highHz) / (highHz - lowHz));

test("the rectifier's band is that of Fig. 8 worked literally at 16 times the rate", () => {
  const source = (rate) => mix(sine(5000, 0.5, 0.3, rate), sine(6130, 0.5, 0.2, rate), sine(7210, 0.5, 0.1, rate));
  const rectified = bandpass(source(16 * RATE).map(Math.abs), 8000, 16000, 16 * RATE, 24001);
  const literal = rectified.filter((_, n) => n % 16 === 0).map((sample) => 0.5 * sample);
  const [band] = bandOf([mix(source(RATE), sine(300, 0.5, 0.3))], 8000, RECTIFIER);
  expect(rmsDb(settled(minus(band, literal))) - rmsDb(settled(literal))).toBeLessThan(-25);
});

describe.each(['full', 'low'])('at %s latency', (latency) => {
  test.each([0, 6])("the rectifier's second harmonic is G = 0.5 times 4 / (3 pi), plus %i dB", (gainDb) => {
    const [band] = bandOf([sine(6000, 0.6)], 8000, { ...RECTIFIER, latency, 'treble.gain': gainDb });
    const errorDb = db(amplitudeAt(settled(band), 12000) / ((0.5 * 0.5 * 4) / (3 * Math.PI))) - gainDb;
    expect(Math.abs(errorDb)).toBeLessThan(latency === 'full' ? 0.02 : 0.7);
  });

  describe.each(['adaptive', 'rectifier'])('%s', (method) => {
    const chosen = { latency, 'treble.method': method };

    test('does not alias', () => {
      expect(aliasesDb((sound, edgeHz) => render(sound, { ...given(edgeHz), ...chosen }))).toBeLessThan(-80);
    });

    test('leaves the band under the edge alone, and adds what listen plays', () => {
      const sound = cut([noise(1.4)], 8000);
      const [y] = render(sound, { ...given(8000), ...chosen });
      expect(changeBelowDb(sound[0], y, 8000)).toBeLessThan(-50);
      expect(peak(minus(minus(y, sound[0]), bandOf(sound, 8000, chosen)[0]))).toBeLessThan(1e-9);
    });

    test('keeps a click within a millisecond of its place', () => {
      const [band] = bandOf(cut([impulse(RATE / 2, 10007)], 8000), 8000, chosen);
      expect(energy(band.subarray(10007 - 48, 10007 + 48)) / energy(band)).toBeGreaterThan(0.9);
    });
  });

  test.each([0.3, -1])('adaptive keeps a right channel that is %f times the left', (ratio) => {
    const [x] = cut([noise(0.5)], 8000);
    const [left, right] = bandOf([x, scale(x, ratio)], 8000, { latency, 'treble.noise': 50 });
    expect(rmsDb(left)).toBeGreaterThan(-45);
    expect(rmsDb(minus(right, scale(left, ratio))) - rmsDb(left)).toBeLessThan(-80);
  });

  test('adaptive follows the slope from moment to moment, at any level', () => {
    const bright = noise(0.5);
    const dull = mix(scale(bandpass(bright, 0, 6000), 3), bright);
    const sound = cut([concat(bright, dull, scale(bright, 0.01))], 8000);
    const [band] = bandOf(sound, 8000, { latency });
    const [brightDb, dullDb, quietDb] = [0, 1, 2].map((n) =>
      levelDb(band.subarray((n + 0.2) * 24000, (n + 1) * 24000), 11000, 15000),
    );
    expect(brightDb - dullDb).toBeGreaterThan(3);
    expect(Math.abs(brightDb - 40 - quietDb)).toBeLessThan(0.5);
  });

  test('the noise control turns a harmonic into noise of about its level', () => {
    const [pure, half, noisy] = [0, 50, 100].map((percent) => {
      const band = settled(bandOf(stereo(sine(6500, 0.8)), 8000, { latency, 'treble.noise': percent })[0]);
      return { levelDb: rmsDb(band), harmonic: amplitudeAt(band, 13000) ** 2 / 2 / (energy(band) / band.length) };
    });
    expect(pure.harmonic).toBeGreaterThan(0.99);
    expect(half.harmonic).toBeGreaterThan(0.1);
    expect(half.harmonic).toBeLessThan(0.7);
    expect(noisy.harmonic).toBeLessThan(0.02);
    expect(Math.abs(noisy.levelDb - pure.levelDb)).toBeLessThan(6);
  });

  test('a faint hiss after a vowel is lifted as an s, and the background after a vowel is not', () => {
    const liftDb = (hissRms) => {
      const vowel = mix(sine(200, 0.3, 0.3), sine(600, 0.3, 0.2));
      const hiss = concat(new Float64Array(0.8 * RATE), noise(0.2, hissRms, 2));
      const sound = cut(
        [mix(noise(1, 3e-4), concat(new Float64Array(RATE / 2), vowel, new Float64Array(RATE / 5)), hiss)],
        3400,
      );
      const end = (x) => x.subarray(0.86 * RATE, 0.98 * RATE);
      return levelDb(end(bandOf(sound, 3400, { latency })[0]), 4000, 6500) - levelDb(end(sound[0]), 2000, 3200);
    };
    expect(liftDb(3e-3)).toBeGreaterThan(3);
    expect(liftDb(0)).toBeLessThan(-1);
  });
});

describe('notices', () => {
  const told = (parameters, rateHz, lowLatency = false) =>
    treble.notices(packSettings(flat(parameters)), { rateHz, channels: 2, lowLatency }).map(({ text }) => text);

  test('say where the rate leaves no room, and then nothing is added', () => {
    expect(told(given(4000), 8000)).toEqual([expect.stringMatching(/8000 Hz leaves no room .* 4 kHz/)]);
    expect(told({ 'treble.on': true }, 8000)).toEqual([expect.stringMatching(/no room/)]);
    expect([...told(given(4000), 16000), ...told({ 'treble.on': true }, 44100), ...told({}, 8000)]).toEqual([]);
    const x = noise(0.5, 0.1, 1, 8000);
    expect(peak(minus(render([x], given(4000), { rate: 8000 })[0], x))).toBe(0);
  });

  test.each([{}, RECTIFIER])('say what fell back at low latency: %o', (method) => {
    expect(told({ ...given(8000), ...method }, RATE, true)).toEqual([expect.stringMatching(/falls? back/)]);
  });
});
