import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { averageCurve } from '../../../presets/sweep/average.ts';
import { analyseTake, search } from '../../../presets/sweep/take.ts';
import { ffmpeg, filtered } from '../../support/ffmpeg.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { concat, noise, RATE, scale, sine } from '../../support/signals.ts';
import * as simulation from './simulation.ts';

const { DEVICES, errorDb, pickUp, playedOn, room, roomNoise, SWEEPS, trueCurve } = simulation;
const folder = scratchFolders()();
const takeOf = (x, rateHz = RATE) => analyseTake(search({ rateHz, channels: [x] }));
const laptop = pickUp(playedOn(DEVICES.laptop));
const truth = trueCurve(DEVICES.laptop);

/** ffmpeg's own Opus decoder changes its delay when the codec changes its mode. */
const byLibopus = (file) =>
  new Float32Array(Uint8Array.from(ffmpeg(['-c:a', 'libopus', '-i', file, '-f', 'f32le', '-'])).buffer);

describe('the curve', () => {
  test('of the test signal itself is flat, with no limit', () => {
    const { curve, limits, gainDb } = takeOf(SWEEPS);
    expect([curve[0][0], curve.at(-1)[0]]).toEqual([20, 20480]);
    expect(Math.max(...curve.slice(12).map(([, db]) => Math.abs(db)))).toBeLessThan(0.1);
    expect(gainDb).toBeCloseTo(0, 1);
    expect(limits.filter(([, db]) => db !== 0)).toEqual([]);
  });

  test('survives hum that is louder than the quiet sweeps, noise and seconds of delay', () => {
    const x = pickUp(playedOn(DEVICES.television), { humDb: -30, mainsHz: 60.03, noiseDb: -60, delay: 7.3 });
    expect(errorDb(takeOf(x).curve, trueCurve(DEVICES.television))).toBeLessThan(0.5);
  });

  test('comes nearer the truth with each place in a room', () => {
    const curves = [0, 1, 2].map((place) => takeOf(simulation.convolve(folder, laptop, room(0.6, place))).curve);
    const alone = curves.map((curve) => errorDb(curve, truth));
    expect(errorDb(averageCurve(curves), truth)).toBeLessThan(Math.min(1, (alone[0] + alone[1] + alone[2]) / 3));
  });

  test.each([
    [96000, -200, 20480],
    [16000, 200, 7240],
  ])('is read at %i Hz with a clock %i ppm off', (rate, ppm, topHz) => {
    const file = simulation.record(join(folder, 'rate.wav'), laptop, { rate, ppm });
    const { curve, clockPpm, bandLimited } = analyseTake(search(simulation.recordingIn(file, rate)));
    expect(errorDb(curve, truth, topHz)).toBeLessThan(0.2);
    expect(Math.abs(clockPpm - ppm)).toBeLessThan(15);
    expect(bandLimited).toBe(rate < 44100);
  });

  test('ends where Opus has put noise in place of the treble', () => {
    const codec = ['-c:a', 'libopus', '-b:a', '16k', '-application', 'voip'];
    const file = simulation.record(join(folder, 'voice.opus'), laptop, { codec });
    const { curve, bandLimited } = takeOf(byLibopus(file));
    expect(bandLimited).toBe(true);
    expect(curve.at(-1)[0]).toBeGreaterThan(6000);
    expect(errorDb(curve, truth, curve.at(-1)[0])).toBeLessThan(1);
  });

  test('is taken from the channel that has the microphone', () => {
    const channels = [noise(laptop.length / RATE, 0.3), laptop.map((sample, n) => (n === 9 ? NaN : -sample))];
    expect(errorDb(analyseTake(search({ rateHz: RATE, channels })).curve, truth)).toBeLessThan(0.2);
  });
});

describe('a bad take is named', () => {
  const gained = (gainAt) => laptop.map((sample, n) => sample * gainAt(n / RATE));
  const clipped = (gain, most) => laptop.map((sample) => Math.max(-most, Math.min(most, gain * sample)));
  const plus = (added, from = 0) => laptop.map((sample, n) => sample + (added[n - from * RATE] ?? 0));

  function levelled() {
    let held = 0.01;
    return laptop.map(
      (sample) => (0.3 * sample) / Math.sqrt((held = Math.max(0.01, Math.abs(sample), held * 0.99997))),
    );
  }

  test.each([
    ['noise alone', () => roomNoise(8, -30), /^No sweep was found.*bantam sweep/],
    ['silence', () => new Float64Array(RATE), /^No sweep/],
    ['a tone', () => sine(440, 8), /^No sweep/],
    ['clipping at full scale', () => clipped(4, 1), /clipped.*Lower the recorder's gain/],
    ['clipping that was turned down', () => clipped(1, 0.25), /clipped/],
    ['an end too early', () => laptop.subarray(0, 18 * RATE), /cut short: it ends 2\.8 s too early/],
    ['an end in the bass of the loud sweep', () => laptop.subarray(0, 13 * RATE), /cut short/],
    ['a start too late', () => laptop.subarray(7 * RATE), /cut short: it starts 6\.0 s too late/],
    ['playback that stops between two sweeps', () => pickUp(gained((time) => +(time < 16))), /3 of the 4 sweeps/],
    ['playback that stops in the last', () => pickUp(gained((time) => +(time < 20.3))), /cut short/],
    ['lost samples', () => concat(laptop.subarray(0, 14 * RATE), laptop.subarray(14.02 * RATE)), /dropout.*20 ms/],
    ['silence in place of lost samples', () => gained((time) => +(time < 14 || time > 14.05)), /dropout: 50 ms/],
    ['a gate', () => filtered([laptop], 'agate=threshold=0.012:range=0.001:ratio=10')[0], /gain moved.*suppressed/],
    ['a weak signal', () => pickUp(laptop, { peakDb: -62, noiseDb: -66 }), /too quiet: its peak is -5\d dBFS/],
    [
      'a rumble',
      () => plus(filtered([noise(22, 2)], 'bandpass=f=300:t=q:w=3,bandpass=f=300:t=q:w=3')[0]),
      /too noisy: .* from [12]\d0 Hz to [345]\d0 Hz\./,
    ],
    ['a volume that is turned up', () => gained((time) => (time > 10.5 ? 1.4 : 1)), /gain moved.*2\.\d dB louder/],
    ['automatic gain', levelled, /gain moved.*Turn off automatic gain/],
    ['a whistle during one sweep', () => plus(scale(sine(1000, 0.3), 0.2), 3.25), /too noisy.*Something was heard/],
  ])('%s', (_, spoil, message) => {
    expect(() => takeOf(spoil())).toThrow(message);
  });
});
