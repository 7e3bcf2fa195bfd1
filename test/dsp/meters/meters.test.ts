import { describe, expect, test } from 'vitest';
import { CorrelationMeter } from '../../../dsp/meters/correlation.ts';
import { ExcursionMeter } from '../../../dsp/meters/excursion.ts';
import { LoudnessMeter } from '../../../dsp/meters/loudness.ts';
import { TruePeakMeter } from '../../../dsp/meters/true-peak.ts';
import { bandpass } from '../../support/analysis.ts';
import { concat, mix, noise, random, RATE, scale, signal, sine, stereo } from '../../support/signals.ts';
import { meterErrors } from './ebur128.ts';

const STEREO = { rateHz: RATE, channels: 2 };

function after(meter, sound) {
  meter.process(sound);
  return meter;
}

/** A loudness meter after stretches of 1 kHz, each [dBFS, seconds]. */
function afterTones(...stretches) {
  const meter = new LoudnessMeter(STEREO);
  for (const [levelDb, seconds] of stretches) {
    const tone = stereo(sine(1000, 0.02, 10 ** (levelDb / 20)));
    for (let count = Math.round(seconds / 0.02); count > 0; count--) meter.process(tone);
  }
  return meter;
}

describe('the test signals of EBU Tech 3341', () => {
  test.each([-23, -33])('a tone at %i dBFS reads the same in LUFS', (levelDb) => {
    const meter = afterTones([levelDb, 20]);
    for (const lufs of [meter.momentaryLufs, meter.shortTermLufs, meter.integratedLufs])
      expect(lufs).toBeCloseTo(levelDb, 1);
  });

  test('the gates leave out quiet passages, and only those', () => {
    const quiet = [-36, 10];
    expect(afterTones([-72, 10], quiet, [-23, 60], quiet, [-72, 10]).integratedLufs).toBeCloseTo(-23, 1);
    expect(afterTones([-26, 20], [-20, 20.1], [-26, 20]).integratedLufs).toBeCloseTo(-23, 1);
  });

  test.each([0.02, 0.06, 0.14])('the maxima find a burst that starts after %f s', (seconds) => {
    const [before, later] = [
      [-Infinity, seconds],
      [-Infinity, 1],
    ];
    expect(afterTones(before, [-23, 0.4], later).maxMomentaryLufs).toBeCloseTo(-23, 1);
    expect(afterTones(before, [-23, 3], later).maxShortTermLufs).toBeCloseTo(-23, 1);
  });

  test.each([
    [4, 0],
    [4, 45],
    [6, 60],
    [8, 67.5],
    [3, 17],
    [2.5, 9],
  ])('a tone of %f frames a cycle, at %f°, has its true peak', (period, degrees) => {
    const tone = signal(
      4800,
      (n) => 0.5 * Math.sin((Math.PI * n) / 4800) ** 2 * Math.sin(2 * Math.PI * (n / period + degrees / 360)),
    );
    expect(after(new TruePeakMeter(STEREO), [scale(tone, 0.1), tone]).peakDbtp).toBeCloseTo(-6.02, 1);
  });
});

test.each([
  [8000, 1],
  [44100, 2],
  [48000, 1],
  [96000, 2],
])('the meters agree with ffmpeg at %i Hz with %i channels', (rate, channels) => {
  const sound = [1, 2].slice(0, channels).map((seed) => {
    const hiss = bandpass(noise(6, 0.3, seed, rate), 0, rate / 5, rate, 101);
    return mix(hiss, sine(50, 6, 0.3, rate)).map((x, n) => x * Math.sin((seed * n) / rate) ** 4);
  });
  for (const error of Object.values(meterErrors(sound, rate))) expect(error).toBeLessThan(0.1);
});

function correlationMeter() {
  const meter = new CorrelationMeter();
  return {
    process(sound, frames = sound[0].length, at = 0) {
      meter.add(...[sound[0], sound.at(-1)].map((x) => x.subarray(at, at + frames)));
      this.correlation = meter.correlation;
    },
  };
}

describe.each([
  ['loudness', () => new LoudnessMeter({ rateHz: 11025, channels: 2 }), 'integratedLufs'],
  ['true-peak', () => new TruePeakMeter(STEREO), 'peakDbtp'],
  ['correlation', correlationMeter, 'correlation'],
  ['excursion', () => new ExcursionMeter(STEREO, {}), 'peak'],
])('the %s meter', (_, create, reading) => {
  const sound = [noise(1, 0.1, 1), mix(noise(1, 0.1, 1), noise(1, 0.1, 2))];
  const whole = after(create(), sound)[reading];

  test('reads the same from blocks of any length', () => {
    const [meter, next] = [create(), random(1)];
    for (let at = 0, frames; at < RATE; at += frames) {
      frames = Math.min(RATE - at, Math.floor(700 * next() ** 3));
      meter.process(sound, frames, at);
    }
    expect(meter[reading]).toBeCloseTo(whole, 9);
  });

  test('is not thrown by NaN and infinity', () => {
    const spoiled = sound.map((x) => concat([NaN, Infinity, -Infinity], x.subarray(3)));
    expect(after(create(), spoiled)[reading]).toBeCloseTo(whole, 2);
  });
});

test('silence, and a reset, read as nothing', () => {
  const [loudness, truePeak] = [new LoudnessMeter(STEREO), new TruePeakMeter(STEREO)];
  for (const meter of [loudness, truePeak]) {
    after(meter, stereo(noise(1))).reset();
    meter.process(stereo(new Float64Array(RATE)));
  }
  expect([loudness.maxMomentaryLufs, loudness.integratedLufs, truePeak.peakDbtp]).toEqual([
    -Infinity,
    -Infinity,
    -Infinity,
  ]);
});

test("a peak in a file's last frame counts", () => {
  const meter = after(new TruePeakMeter(STEREO), stereo(Float64Array.of(0, 0, 0.5)));
  meter.finish();
  expect(meter.peakDbtp).toBeCloseTo(-6.02, 1);
});

test('correlation is the cosine of the phase between two tones', () => {
  const tone = (degrees) => signal(4800, (n) => Math.sin(2 * Math.PI * (n / 48 + degrees / 360)));
  const read = (...sound) => after(correlationMeter(), sound).correlation;
  for (const degrees of [0, 60, 90, 180])
    expect(read(tone(0), tone(degrees))).toBeCloseTo(Math.cos((degrees * Math.PI) / 180), 6);
  expect([read(tone(0)), read(tone(0), new Float64Array(4800))]).toEqual([1, 0]);
});

test.each([20, 120, 480])('excursion at %i Hz is that of a mass on a spring', (hz) => {
  const box = { resonanceHz: 120, q: 1.2, fullScaleExcursion: 3 };
  const meter = after(new ExcursionMeter(STEREO, { loudspeaker: { box } }), stereo(sine(hz, 1, 0.5)));
  meter.peak = 0;
  meter.process(stereo(sine(hz, 1, 0.5)));
  expect(meter.peak).toBeCloseTo(1.5 / Math.hypot(1 - (hz / 120) ** 2, hz / 120 / 1.2), 3);
});
