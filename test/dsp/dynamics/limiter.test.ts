import { describe, expect, test } from 'vitest';
import { Chain } from '../../../dsp/chain/chain.ts';
import { READOUT } from '../../../dsp/chain/readouts.ts';
import { amplitudeAt, db, peak } from '../../support/analysis.ts';
import { flat, play, render } from '../../support/render.ts';
import { concat, minus, mix, noise, RATE, scale, signal, sine, stereo } from '../../support/signals.ts';
import { ebur128 } from '../meters/ebur128.ts';
import { demoMusic } from '../../../cli/demo/music.ts';
import { distortionDb, duckingDb, hardMaterial } from './material.ts';

describe.each([
  ['two-band', 'full'],
  ['two-band', 'low'],
  ['wideband', 'full'],
  ['wideband', 'low'],
])('%s, at %s latency', (method, latency) => {
  const on = { 'limiter.on': true, 'limiter.method': method, latency };

  test.each([8000, 22050, 44100, 96000])('ffmpeg reads hard material at the ceiling at %i Hz', (rate) => {
    const output = render(hardMaterial(rate), { ...on, 'output.gain': 24, 'limiter.release': 10 }, { rate });
    expect(Math.abs(ebur128(output, rate).peakDbtp + 1)).toBeLessThan(0.1);
  });

  test.each([0.25, 0.41])('a tone at %f of the rate that starts with the file holds the ceiling', (share) => {
    const output = render([signal(4800, (n) => 4 * Math.sin(2 * Math.PI * share * n + 1.9))], on);
    expect(ebur128(output).peakDbtp).toBeLessThan(-0.95);
  });

  test('a signal under the ceiling passes bit for bit, also once a peak is over', () => {
    const x = concat(scale(noise(0.5).map(Math.sign), 0.37), sine(1000, 0.1, 4), sine(997, 1.5, 0.885));
    const change = minus(render([x], on)[0], x);
    expect(peak(change.subarray(0, 0.49 * RATE))).toBe(0);
    expect(peak(change.subarray(0.5 * RATE, 0.6 * RATE))).toBeGreaterThan(3);
    expect(peak(change.subarray(1.5 * RATE, 2 * RATE))).toBe(0);
  });

  test.each([16, 20, 41.2, 110])('%f Hz, 12 dB over the ceiling, is not distorted', (hz) => {
    const [y] = render([sine(hz, 1.5, 3.55)], { ...on, 'limiter.release': 10 });
    expect(distortionDb(y.subarray(0.25 * RATE, 1.25 * RATE), hz)).toBeLessThan(-80);
  });

  test('both channels get one gain, which the readouts give', () => {
    const chain = new Chain({ rateHz: RATE, channels: 2 }, flat({ ...on, 'limiter.ceiling': -6 }));
    const [left, right] = play(chain, [sine(40, 0.5, 0.1), sine(40, 0.5, 1)]);
    expect(peak(minus(scale(left, 10), right))).toBeLessThan(1e-12);
    const { limiterReductionDb, limiterBassReductionDb } = READOUT;
    expect(chain.readouts[limiterReductionDb] + chain.readouts[limiterBassReductionDb]).toBeCloseTo(6, 1);
    expect(chain.readouts[limiterBassReductionDb] > 3).toBe(method === 'two-band');
  });

  test('the output follows a ceiling that falls and rises', () => {
    const chain = new Chain({ rateHz: RATE, channels: 2 }, flat(on));
    for (const ceiling of [-24, 0, -12]) {
      chain.load(flat({ ...on, 'limiter.ceiling': ceiling }));
      const [y] = play(chain, stereo(sine(440, 0.7, 2)));
      expect(db(peak(y.subarray(chain.latencyFrames + 0.06 * RATE)))).toBeCloseTo(ceiling, 1);
    }
  });
});

describe.each(['full', 'low'])('against the wideband limiter, at %s latency, the two-band one', (latency) => {
  const limit =
    (method, changes = {}) =>
    (sound) =>
      render(sound, { 'limiter.on': true, 'limiter.method': method, latency, ...changes });

  test.each([30, 300, 1500])('does not let bass duck the treble, with a cutoff of %i Hz', (cutoff) => {
    expect(duckingDb(limit('two-band', { 'speaker.cutoff': cutoff }))).toBeLessThan(2.6);
    expect(duckingDb(limit('wideband'))).toBeGreaterThan(6);
  });

  test('is louder at the same true peak', () => {
    const music = demoMusic(RATE).map((x) => x.subarray(0, 6 * RATE));
    const drive = { 'output.gain': 12 - db(peak(music[0])) };
    const [twoBand, wideband] = ['two-band', 'wideband'].map((method) => ebur128(limit(method, drive)(music)));
    expect(twoBand.integratedLufs - wideband.integratedLufs).toBeGreaterThan(1.5);
    expect(twoBand.peakDbtp).toBeLessThan(-0.95);
  });

  test('leaves quiet bass in balance with loud treble', () => {
    const [y] = limit('two-band')([mix(sine(60, 1, 0.5), sine(3000, 1, 3))]);
    const steady = y.subarray(0.25 * RATE, 0.75 * RATE);
    expect(db(amplitudeAt(steady, 3000) / amplitudeAt(steady, 60))).toBeCloseTo(db(6), 0);
  });
});
