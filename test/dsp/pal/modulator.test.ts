import { describe, expect, test } from 'vitest';
import { Chain } from '../../../dsp/chain/chain.ts';
import { noticesFor } from '../../../dsp/chain/notices.ts';
import { carrierMisfit } from '../../../dsp/pal/misfit.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import {
  CARRIER_HZ,
  drive,
  DRIVE_RATE,
  inTheAir,
  leakageDb,
  modelGain,
  squaredEnvelope,
  steadySpectrum,
  tonesAndRest,
} from '../../measure/air.ts';
import { amplitudeAt, bandpass, db, lag, peak, powerDb, powerWhere } from '../../support/analysis.ts';
import { flat, play, render } from '../../support/render.ts';
import { concat, minus, mix, noise, RATE, scale, sine } from '../../support/signals.ts';

/** -1 dBFS. */
const DRIVE_PEAK = 10 ** (-1 / 20);

const tone = (hz, level, seconds = 0.34, rate = DRIVE_RATE) => sine(hz, seconds, level, rate);
const twoTones = (rate = DRIVE_RATE) => mix(tone(1100, 0.45, 0.34, rate), tone(2900, 0.45, 0.34, rate));
const ssb = { 'pal.modulation': 'ssb' };
const audible = (x) => bandpass(x, 0, 19000, DRIVE_RATE, 801).subarray(0, -801);
const cases = ['full', 'low'].flatMap((latency) => ['dsb', 'sqrt', 'ssb'].map((modulation) => [modulation, latency]));

describe('the drive signal', () => {
  test("dsb has the carrier and the two sidebands of Geng's equation 3", () => {
    const y = drive(tone(1000, 0.8), { 'pal.modulation': 'dsb', 'pal.depth': 0.5, 'pal.carrier': 35000 });
    const at = (hz) => amplitudeAt(y.subarray(9600), hz, DRIVE_RATE);
    expect(at(35000)).toBeCloseTo(DRIVE_PEAK / 1.5, 3);
    for (const hz of [34000, 36000]) expect(at(hz) / at(35000)).toBeCloseTo(0.2, 2);
    expect(db(at(37000))).toBeLessThan(-100);
  });

  test('sqrt is clean behind a wide emitter, and not behind a narrow one', () => {
    const y = drive(twoTones(), { 'pal.modulation': 'sqrt' });
    const distortionDb = (widthHz) => tonesAndRest(inTheAir(y, { widthHz }), [1100, 2900]).distortionDb;
    expect(distortionDb(16000)).toBeLessThan(-35);
    expect(distortionDb(4000)).toBeGreaterThan(-25);
  });

  test.each([
    ['upper', 192000, 1],
    ['upper', 176400, 1],
    ['upper', 384000, 1],
    ['lower', 88200, -1],
  ])('ssb lies on the %s side at %i Hz, and the air adds no distortion', (sideband, rate, side) => {
    const y = drive(twoTones(rate), { ...ssb, 'pal.sideband': sideband }, rate);
    expect(tonesAndRest(inTheAir(y, { rate }), [1100, 2900]).distortionDb).toBeLessThan(-60);
    const sent = steadySpectrum(y, rate);
    const onSide = (sign) => powerWhere(sent, (hz) => sign * (hz - CARRIER_HZ) > 500);
    expect(powerDb(onSide(-side) / onSide(side))).toBeLessThan(-50);
    expect(leakageDb(y, rate)).toBeLessThan(-100);
  });

  test('the bandwidth limits the sidebands', () => {
    const level = (hz) =>
      amplitudeAt(drive(tone(hz, 0.5), { ...ssb, 'pal.bandwidth': 3000 }), CARRIER_HZ + hz, DRIVE_RATE);
    expect(db(level(2900) / level(1000))).toBeCloseTo(0, 0);
    expect(db(level(6500) / level(1000))).toBeLessThan(-55);
  });

  test.each(cases)('%s at %s latency is in time with the input', (modulation, latency) => {
    const x = noise(0.1, 0.1, 1, DRIVE_RATE);
    const y = drive(concat(x, x), { 'pal.modulation': modulation, latency });
    const swing = squaredEnvelope(y, { widthHz: 9000 }).subarray(x.length);
    const mean = swing.reduce((sum, value) => sum + value) / swing.length;
    // The filter that limits the bandwidth takes 0.1 ms.
    expect(
      Math.abs(
        lag(
          x,
          swing.map((value) => value - mean),
        ),
      ),
    ).toBeLessThan(0.00015 * DRIVE_RATE);
  });

  test.each(cases)('%s at %s latency turns a hot input down, and does not over-modulate', (modulation, latency) => {
    const parameters = { 'pal.modulation': modulation, 'pal.depth': 1, latency };
    const [hot, full] = [30, 1].map((level) => drive(tone(1000, level), parameters));
    const heard = (y) => tonesAndRest(inTheAir(y), [1000]);
    expect(heard(hot).levelDb).toBeCloseTo(heard(full).levelDb, 0);
    expect(heard(hot).distortionDb).toBeLessThan(Math.max(heard(full).distortionDb + 2, -60));
    const at = (hz) => amplitudeAt(hot, hz, DRIVE_RATE);
    if (modulation === 'dsb') expect(at(CARRIER_HZ + 1000) / at(CARRIER_HZ)).toBeLessThan(0.503);
  });

  test.each(cases)(
    '%s at %s latency stays under full scale and out of hearing on hot bursts',
    (modulation, latency) => {
      const bursts = concat(
        ...[0, 0.01, 100, 0, 2].map((rms) => noise(0.04, rms, 3, DRIVE_RATE)),
        tone(1900, 9, 0.1).map(Math.sign),
      );
      for (const [carrierHz, sideband] of [
        [25000, 'upper'],
        [25000, 'lower'],
        [40000, 'lower'],
        [78000, 'upper'],
      ]) {
        const y = drive(bursts, {
          'pal.modulation': modulation,
          'pal.depth': 1,
          'pal.bandwidth': 16000,
          'pal.carrier': carrierHz,
          'pal.sideband': sideband,
          latency,
        });
        expect.soft(peak(y), `${carrierHz} Hz, ${sideband}`).toBeLessThanOrEqual(1);
        expect.soft(db(peak(audible(y)))).toBeLessThan(-80);
      }
    },
  );

  test.each(['full', 'low'])('the carrier comes and goes with the sound, unheard, at %s latency', (latency) => {
    const silence = (seconds) => new Float64Array(seconds * DRIVE_RATE);
    const y = drive(concat(silence(0.1), tone(1000, 0.001, 0.1), silence(0.9)), { ...ssb, latency });
    const between = (from, to) => peak(y.subarray(from * DRIVE_RATE, to * DRIVE_RATE));
    expect(between(0, 0.09)).toBe(0);
    expect(between(0.18, 0.19)).toBeGreaterThan(0.57);
    expect(between(0.5, 0.55)).toBeGreaterThan(0.57);
    expect(between(0.95, 1.1)).toBe(0);
    expect(db(peak(audible(y)))).toBeLessThan(-100);
  });

  test.each([0.001, 0.02, 0.9])('in the air, the fade-in stays 15 dB under a tone of %f', (level) => {
    const x = concat(new Float64Array(9600), tone(1000, level, 0.12));
    const squared = squaredEnvelope(drive(x, ssb));
    const air = squared.map((value, n) => (squared[n - 8] ?? value) - 2 * value + (squared[n + 8] ?? value));
    const thump = bandpass(air.subarray(0, 28000), 0, 300, DRIVE_RATE).subarray(0, 25000);
    expect(db(peak(thump) / amplitudeAt(air.subarray(20000, 28000), 1000, DRIVE_RATE))).toBeLessThan(-15);
  });

  test('the carrier is there when a loud sound starts', () => {
    const y = drive(concat(new Float64Array(9600), tone(1000, 0.5, 0.02)), ssb);
    expect(peak(y.subarray(9600, 9620))).toBeGreaterThan(0.55);
  });

  test('a silent channel has no carrier', () => {
    const x = tone(1000, 0.5, 0.05);
    const [left, right] = render([x, scale(x, 0)], { 'pal.on': true, ...ssb }, { rate: DRIVE_RATE });
    expect(peak(left)).toBeGreaterThan(0.5);
    expect(peak(right)).toBe(0);
  });

  test('a carrier that glides beyond the rate is never aliased into hearing', () => {
    const rate = 96000;
    const settings = (hz) => flat({ 'pal.on': true, 'pal.bass': 'off', ...ssb, 'pal.carrier': hz });
    const chain = new Chain({ rateHz: rate, channels: 1 }, settings(30000));
    const x = tone(1000, 0.5, 0.4, rate);
    const [before] = play(chain, [x]);
    chain.load(settings(80000));
    const y = concat(before, play(chain, [x])[0]);
    expect(db(peak(bandpass(y, 2000, 19000, rate).subarray(0, -2400)))).toBeLessThan(-80);
    expect(peak(minus(y.subarray(-4800), x))).toBeLessThan(1e-9);
  });
});

describe('a carrier and the rate', () => {
  const values = (parameters) => packSettings(flat({ 'pal.on': true, 'pal.bass': 'off', ...parameters }));
  const notices = (parameters, rateHz) =>
    noticesFor(values(parameters), { rateHz, channels: 2 }).map(({ text }) => text);

  test.each([
    [ssb, 48000, 192000],
    [ssb, 96000, 192000],
    [ssb, 176400, undefined],
    [{ ...ssb, 'pal.sideband': 'lower' }, 44100, 96000],
    [{ ...ssb, 'pal.sideband': 'lower', latency: 'low' }, 96000, 192000],
    [{ ...ssb, 'pal.carrier': 80000, 'pal.bandwidth': 16000 }, 192000, 384000],
    [{ ...ssb, 'pal.preview': true }, 48000, undefined],
    [{ ...ssb, 'pal.on': false }, 48000, undefined],
    [{ 'pal.modulation': 'none' }, 48000, undefined],
  ])('%o at %i Hz needs %s', (parameters, rateHz, neededHz) => {
    expect(carrierMisfit(values(parameters), rateHz)?.rateHz).toBe(neededHz);
  });

  test('where it does not fit, the sound passes unmodulated and a notice says why', () => {
    const x = noise(0.1);
    expect(peak(minus(drive(x, ssb, RATE), x))).toBe(0);
    expect(notices(ssb, RATE)).toEqual([expect.stringMatching(/40000 Hz carrier.*not modulated.*192000 Hz/)]);
  });

  test('notices name a stand-in and a narrowed bandwidth', () => {
    expect(notices(ssb, DRIVE_RATE)).toEqual([]);
    expect(notices({ ...ssb, latency: 'low' }, DRIVE_RATE)).toEqual([expect.stringContaining('square-root')]);
    expect(notices({ 'pal.modulation': 'dsb', 'pal.carrier': 27000 }, DRIVE_RATE)).toEqual([
      expect.stringContaining('held to 4000 Hz'),
    ]);
  });
});

describe('the preview', () => {
  const preview = (x, parameters, rate = RATE) => drive(x, { 'pal.preview': true, ...parameters }, rate);

  test.each([
    ['none', 'dsb'],
    ['dsb', 'dsb'],
    ['sqrt', 'sqrt'],
    ['ssb', 'ssb'],
  ])('of %s at 48 kHz is what the model makes of the %s drive signal', (previewed, driven) => {
    const sent = drive(tone(400, 0.9), { 'pal.modulation': driven });
    const squared = squaredEnvelope(sent, { widthHz: 8000 }).subarray(9600);
    const y = preview(tone(400, 0.9, 0.34, RATE), { 'pal.modulation': previewed }).subarray(2400);
    for (const hz of [400, 800, 1200]) {
      const expected = (amplitudeAt(squared, hz, DRIVE_RATE) * modelGain(hz)) / DRIVE_PEAK ** 2;
      expect(amplitudeAt(y, hz)).toBeCloseTo(expected, 3);
    }
  });

  test("follows the preset's measured curve in place of the model", () => {
    const response = [
      [100, -30],
      [400, -6],
      [1600, 0],
      [6400, -8],
    ];
    const parameters = { 'pal.on': true, 'pal.bass': 'off', ...ssb, 'pal.preview': true, 'pal.depth': 0.5 };
    for (const [hz, levelDb] of [
      [200, -18],
      [800, -3],
      [3200, -4],
    ]) {
      const [y] = render([tone(hz, 0.9, 0.4, RATE)], parameters, { loudspeaker: { response } });
      expect(db(amplitudeAt(y.subarray(4800), hz) / 0.3)).toBeCloseTo(levelDb, 0);
    }
  });

  test('has no carrier, even at a rate that could hold one', () => {
    const sent = steadySpectrum(preview(twoTones(), ssb, DRIVE_RATE), DRIVE_RATE);
    expect(powerDb(powerWhere(sent, (hz) => hz > 20000))).toBeLessThan(-100);
  });

  test("equalisation flattens the air's slope by an octave for each 12 dB", () => {
    const levelDb = (hz, equaliseDb) =>
      db(amplitudeAt(preview(tone(hz, 0.5, 0.3, RATE), { ...ssb, 'pal.equalise': equaliseDb }), hz));
    expect(levelDb(250, 0) - levelDb(4000, 0)).toBeCloseTo(-24, 0);
    expect(levelDb(250, 24) - levelDb(4000, 24)).toBeCloseTo(-3, 0);
    expect(levelDb(700, 24) - levelDb(4000, 24)).toBeCloseTo(0, 0);
  });
});
