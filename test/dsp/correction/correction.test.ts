import { describe, expect, test } from 'vitest';
import { noticesFor } from '../../../dsp/chain/notices.ts';
import { correctionResponse } from '../../../dsp/correction/response.ts';
import { loudspeakerResponse } from '../../../dsp/loudspeaker/response.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { coneTravel } from '../../measure/hearing.ts';
import { amplitudeAt, db, energy, peak, responseAt, rmsDb } from '../../support/analysis.ts';
import { flat, render } from '../../support/render.ts';
import { concat, impulse, minus, mix, RATE, scale, signal, sine } from '../../support/signals.ts';
import { kicks } from '../../support/sources.ts';
import { LAPTOP_CURVE } from '../loudspeaker/curves.ts';

const ON = { 'correction.on': true, 'speaker.cutoff': 300 };
const between = (x, from, to) => x.subarray(Math.round(from * RATE), Math.round(to * RATE));
const octaves = (lowHz, highHz) => Array.from(signal(6 * Math.log2(highHz / lowHz) + 1, (n) => lowHz * 2 ** (n / 6)));
const spread = (values) => Math.max(...values) - Math.min(...values);
const boxDb = (hz, cutoffHz = 300) => -10 * Math.log10(1 + (cutoffHz / hz) ** 4);
/** A closed box at 300 Hz with something added to it. */
const curveWith = (addedDb) => ({ response: octaves(20, 20500).map((hz) => [hz, boxDb(hz) + addedDb(hz)]) });
const bell = (centreHz, db, widthOctaves) => (hz) => db * Math.exp(-((Math.log2(hz / centreHz) / widthOctaves) ** 2));

/** The gain for a quiet signal, from the impulse response. */
function measured(parameters, loudspeaker, rate = RATE) {
  const [y] = render([scale(impulse(0.3 * rate), 0.01)], { ...ON, ...parameters }, { loudspeaker, rate });
  return (hz) => db(100 * responseAt(y, hz, rate).gain);
}

describe('the equaliser', () => {
  const laptop = { response: LAPTOP_CURVE };
  const laptopDb = loudspeakerResponse({ loudspeaker: laptop });

  test.each([16000, 44100, 96000])('flattens a curve at %i Hz, and the editor draws what it does', (rate) => {
    const gainDb = measured({}, laptop, rate);
    expect(spread(octaves(180, 6500).map(laptopDb))).toBeGreaterThan(12);
    expect(spread(octaves(180, 6500).map((hz) => laptopDb(hz) + gainDb(hz)))).toBeLessThan(2.5);
    const drawn = correctionResponse(flat(ON, laptop), rate);
    for (const hz of octaves(50, 7000)) expect(drawn(hz)(1)).toBeCloseTo(gainDb(hz), 1);
  });

  test('is minimum-phase, at either latency', () => {
    for (const latency of ['full', 'low']) {
      const [y] = render([scale(impulse(RATE / 2, 1000), 0.01)], { ...ON, latency }, { loudspeaker: laptop });
      expect(peak(y.subarray(0, 1000))).toBe(0);
      // Of all causal filters with one magnitude, only that one starts at the geometric mean of its gain.
      const logs = signal(4000, (n) => Math.log(responseAt(y.subarray(1000, 6000), 6 * n + 3).gain));
      expect(db(y[1000])).toBeCloseTo(db(Math.exp(logs.reduce((sum, value) => sum + value) / logs.length)), 1);
    }
  });

  test('follows the amount, the tilt and the bass control', () => {
    const [whole, half, tilted, warm] = [
      {},
      { 'correction.amount': 50 },
      { 'correction.tilt': -1 },
      { 'correction.bass': 4 },
    ].map((changes) => measured(changes, laptop));
    for (const hz of [700, 1400, 3000]) expect(half(hz)).toBeCloseTo(whole(hz) / 2, 0);
    expect(tilted(4000) - whole(4000)).toBeCloseTo(-2, 0);
    expect(warm(300) - whole(300)).toBeGreaterThan(3);
    expect(warm(4000) - whole(4000)).toBeCloseTo(0, 0);
    expect(
      octaves(30, 16000)
        .map(measured({ 'correction.amount': 0 }, laptop))
        .map(Math.abs),
    ).toSatisfy((gains) => Math.max(...gains) < 0.01);
  });

  test('keeps to its limits', () => {
    const rough = curveWith((hz) => bell(1500, -14, 0.6)(hz) + bell(6000, 14, 0.6)(hz));
    const gains = octaves(500, 16000).map(measured({ 'correction.boost': 4, 'correction.cut': 5 }, rough));
    expect(Math.max(...gains)).toBeCloseTo(4, 0);
    expect(Math.min(...gains)).toBeCloseTo(-5, 0);
  });

  test('cuts a narrow peak, but does not chase a narrow dip', () => {
    const change = (sizeDb) => {
      const gainDb = measured({}, curveWith(bell(2560, sizeDb, 0.12)));
      return gainDb(2560) - gainDb(1280);
    };
    expect(change(12)).toBeLessThan(-5);
    expect(change(-20)).toBeLessThan(3.5);
  });

  test('does not chase a noise floor, or treble that the loudspeaker cannot play', () => {
    const response = octaves(20, 20500).map((hz) => [hz, Math.max(-24, boxDb(hz) + 3 * boxDb(8000, hz))]);
    const gainDb = measured({}, { response });
    for (const hz of [30, 45, 14000, 19000]) expect(gainDb(hz)).toBeLessThan(1);
    expect(gainDb(160)).toBeGreaterThan(9);
  });

  test('does not guess beyond the end of a measurement', () => {
    const gainDb = measured({}, { response: curveWith(bell(6000, -9, 0.7)).response.filter(([hz]) => hz < 6000) });
    expect(gainDb(5000)).toBeGreaterThan(6);
    expect(gainDb(11000)).toBeLessThan(2.5);
  });

  test('plays a tuning as it stands, in place of the inverse curve', () => {
    const tuningDb = (hz) => bell(200, 12, 1)(hz) + bell(3000, -18, 0.7)(hz);
    const gainDb = measured({}, { ...laptop, correction: octaves(20, 20500).map((hz) => [hz, tuningDb(hz)]) });
    for (const hz of octaves(40, 16000)) expect(Math.abs(gainDb(hz) - tuningDb(hz))).toBeLessThan(0.75);
  });

  test('with a tuning, Extension changes nothing, in the bass module either', () => {
    const loudspeaker = { correction: octaves(20, 20500).map((hz) => [hz, bell(200, 6, 1)(hz)]) };
    const [least, most] = [0, 24].map((extensionDb) => {
      const parameters = { ...ON, 'bass.on': true, 'correction.bass': 6, 'correction.extension': extensionDb };
      return render([sine(90, 1, 0.1)], parameters, { loudspeaker })[0];
    });
    expect(peak(least)).toBeGreaterThan(0.01);
    expect(peak(minus(least, most))).toBe(0);
  });
});

describe('the bass extension', () => {
  const extended = (x, parameters = {}, loudspeaker = undefined) =>
    render([x], { ...ON, ...parameters }, { loudspeaker })[0];

  test('flattens a closed box down to where its lift ends, from a cutoff or a box alone', () => {
    const gainDb = measured({});
    for (const hz of octaves(165, 2000)) expect(Math.abs(gainDb(hz) + boxDb(hz))).toBeLessThan(0.7);
    expect(Math.max(...octaves(30, 300).map(measured({ 'correction.extension': 6 })))).toBeCloseTo(6, 0);
    expect(gainDb(45)).toBeLessThan(1);
    // A Q of 2 has a peak of 6 dB at the resonance.
    expect(measured({}, { box: { resonanceHz: 400, q: 2 } })(400)).toBeLessThan(-4);
  });

  test.each([
    ['the ceiling', { 'limiter.ceiling': -6, 'protect.limit': 200 }, (y) => peak(y) / 0.501],
    ['the ceiling after the output gain', { 'output.gain': 4, 'protect.limit': 200 }, (y) => peak(y) / 0.891],
    [
      'the cone limit',
      { 'protect.limit': 70 },
      (y) => peak(coneTravel(y, 300).subarray(RATE / 10)) / (0.8 * 0.7 * Math.SQRT1_2),
    ],
  ])('fills the room under %s, without distortion', (_, parameters, filled) => {
    const y = between(extended(sine(150, 3, 0.25), parameters), 2, 2.5);
    expect(db(filled(y))).toBeCloseTo(0, 0);
    expect(db(Math.sqrt(Math.abs(energy(y) / y.length - amplitudeAt(y, 150) ** 2 / 2))) - rmsDb(y)).toBeLessThan(-25);
    expect(db(amplitudeAt(y, 450) / amplitudeAt(y, 150))).toBeLessThan(-60);
  });

  test('does not modulate a held chord that it has to turn down', () => {
    const y = between(extended(mix(sine(130, 5, 0.15), sine(147, 5, 0.15))), 4, 5);
    expect(db(amplitudeAt(y, 147) / 0.15)).toBeLessThan(7);
    for (const hz of [113, 164]) expect(db(amplitudeAt(y, hz) / amplitudeAt(y, 147))).toBeLessThan(-70);
  });

  test('never turns the bass down, and returns after a loud passage', () => {
    const y = extended(concat(sine(150, 2, 0.95), sine(150, 5, 0.01)));
    expect(db(amplitudeAt(between(y, 1.5, 2), 150) / 0.95)).toBeCloseTo(0, 0);
    expect(db(amplitudeAt(between(y, 6.5, 7), 150) / 0.01)).toBeGreaterThan(11);
  });

  test('does not pump: the midrange stays, and the bass moves by under 1 dB from beat to beat', () => {
    const [drums, tones] = [kicks(8, 0.6), mix(sine(170, 8, 0.01), sine(3000, 8, 0.05))];
    const y = minus(extended(mix(drums, tones)), extended(drums));
    const levels = (hz) =>
      Array.from({ length: 16 }, (_, n) =>
        db(
          amplitudeAt(
            between(y, 6.25 + Math.floor(n / 4) / 2 + (n % 4) / 25, 6.35 + Math.floor(n / 4) / 2 + (n % 4) / 25),
            hz,
          ),
        ),
      );
    expect(spread(levels(3000))).toBeLessThan(0.1);
    expect(spread(levels(170))).toBeLessThan(1);
    expect(Math.max(...levels(170))).toBeLessThan(db(0.01) - boxDb(170) - 1);
  });

  test('protection sees the corrected signal, and Audition plays it through the loudspeaker', () => {
    const x = concat(new Float64Array(RATE / 2), sine(150, 0.5, 0.5));
    const travel = (parameters) => peak(coneTravel(extended(x, parameters), 300)) * Math.SQRT2;
    expect(travel({})).toBeGreaterThan(1.5);
    expect(travel({ 'protect.on': true })).toBeLessThan(1.02);
    const heard = extended(sine(180, 1, 0.01), { 'audition.speaker': true });
    expect(db(amplitudeAt(between(heard, 0.5, 1), 180) / 0.01)).toBeCloseTo(0, 0);
  });

  test('a note that the extension brings back gets no harmonics', () => {
    const harmonicsDb = (on) =>
      rmsDb(
        between(
          extended(sine(73.4, 2, 0.02), {
            'correction.on': on,
            'speaker.cutoff': 120,
            'bass.on': true,
            'bass.listen': true,
          }),
          1,
          2,
        ),
      );
    expect(harmonicsDb(true)).toBeLessThan(harmonicsDb(false) - 20);
  });
});

test.each([
  [{}, undefined, []],
  [{ 'pal.on': true }, undefined, ['correction.on']],
  [{}, { correction: [[100, 3]] }, ['correction.extension']],
])('with %j and %j, the user is told about %j', (parameters, loudspeaker, ids) => {
  const notices = noticesFor(packSettings(flat({ ...ON, ...parameters }, loudspeaker)), { rateHz: RATE, channels: 2 });
  expect(notices.map(({ parameter }) => parameter)).toEqual(ids);
});
