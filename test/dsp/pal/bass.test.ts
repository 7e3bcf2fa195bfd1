import { describe, expect, test } from 'vitest';
import { modelGain, throughDsb, trackPitch } from '../../measure/air.ts';
import { amplitudeAt, bandpass, db, peak, rmsDb } from '../../support/analysis.ts';
import { render } from '../../support/render.ts';
import { concat, minus, mix, noise, RATE, scale, signal, sine } from '../../support/signals.ts';

const prepare = (x, parameters, loudspeaker = undefined) =>
  render([x], { 'pal.on': true, 'speaker.cutoff': 500, ...parameters }, { loudspeaker })[0];
const late = (x) => x.subarray(-0.5 * RATE, -0.1 * RATE);

/** A note whose harmonics fall by 9 dB an octave, unless `weight` says otherwise. */
const note = (hz, seconds, { weight = (n) => n ** -1.5, rate = RATE } = {}) =>
  mix(
    ...Array.from({ length: Math.min(24, 3900 / hz) }, (_, k) =>
      sine((k + 1) * hz, seconds, 0.3 * weight(k + 1), rate),
    ),
  );

describe("Shi's polynomials", () => {
  const equations = {
    atsr: (x) =>
      -0.9679 * x ** 6 + 0.6669 * x ** 5 + 0.7828 * x ** 4 - 0.1838 * x ** 3 - 0.0859 * x ** 2 + 0.3826 * x + 0.3613,
    exp2: (x) =>
      -0.8632 * x ** 6 + 0.6476 * x ** 5 + 0.6871 * x ** 4 - 0.2309 * x ** 3 - 0.047 * x ** 2 + 0.4596 * x + 0.305,
  };

  test.each(Object.keys(equations))('%s gives the harmonics of its equation at any level', (method) => {
    const expected = sine(80, 0.4, 1).map(equations[method]);
    for (const level of [0.005, 0.5, 20]) {
      const y = late(prepare(sine(80, 1, level), { 'pal.bass': method }));
      for (let hz = 80; hz <= 480; hz += 80)
        expect(amplitudeAt(y, hz) / level).toBeCloseTo(amplitudeAt(expected, hz), 2);
      expect(Math.abs(y.reduce((sum, sample) => sum + sample) / y.length / level)).toBeLessThan(1e-4);
    }
  });

  test.each(['full', 'low'])('a note starts and ends without a thump at %s latency', (latency) => {
    const silence = new Float64Array(0.4 * RATE);
    const x = concat(
      silence,
      sine(200, 0.3, 0.8).map((sample, n, { length }) => sample * Math.min(1, n / 480, (length - n) / 480)),
      silence,
    );
    const y = prepare(x, { 'pal.bass': 'atsr', latency });
    expect(peak(y.subarray(0, silence.length))).toBe(0);
    // The polynomial, less its constant, reaches -1.14.
    expect(peak(y)).toBeLessThan(1.14 * 0.8);
    expect(db(peak(bandpass(y, 0, 60)) / 0.8)).toBeLessThan(-24);
    expect(db(peak(y.subarray(-4800)))).toBeLessThan(-120);
  });

  test('the band above the cutoff passes', () => {
    const y = late(prepare(mix(sine(80, 1, 0.4), sine(3001, 1, 0.1)), { 'pal.bass': 'exp2' }));
    expect(amplitudeAt(y, 3001)).toBeCloseTo(0.1, 3);
    expect(db(amplitudeAt(y, 3081))).toBeLessThan(-80);
  });
});

describe('the tracker', () => {
  const expectPitch = (pitches, hz) => expect(peak(pitches.map((pitchHz) => pitchHz / hz - 1))).toBeLessThan(0.01);

  test.each([40, 55, 110, 233, 440, 777, 1000])('finds %i Hz within 1 %%', (hz) => {
    for (const rate of [8000, 44100, 96000]) expectPitch(trackPitch(note(hz, 0.4, { rate }), rate).subarray(20), hz);
  });

  test('keeps the octave while the second harmonic swells to ten times the fundamental', () => {
    const swell = sine(220, 1.5, 1).map((sample, n) => sample * Math.sin((Math.PI * n) / RATE / 1.5) ** 2);
    expectPitch(trackPitch(mix(sine(110, 1.5, 0.1), swell)).subarray(15), 110);
  });

  test('follows a melody, leaps of an octave included, and a vibrato', () => {
    const melody = [110, 220, 110, 147, 55, 440];
    const pitches = trackPitch(concat(...melody.map((hz) => note(hz, 0.4))));
    melody.forEach((hz, index) => expectPitch(pitches.subarray(40 * index + 25, 40 * index + 40), hz));
    const vibrato = signal(RATE, (n) =>
      Math.sin((2 * Math.PI * 220 * n) / RATE + 0.8 * Math.sin((2 * Math.PI * 5 * n) / RATE)),
    );
    const wavering = trackPitch(vibrato).subarray(15);
    expect(Math.min(...wavering)).toBeGreaterThan(215);
    expect(Math.max(...wavering) - Math.min(...wavering)).toBeGreaterThan(4);
  });

  const chord = (...pitches) => mix(...pitches.map((hz) => note(hz, 1)));
  const beats = (hit) => concat(...Array(4).fill(signal(0.3 * RATE, (n) => hit(n / RATE, n))));
  const hiss = noise(1, 0.3);
  test.each([
    ['noise', hiss],
    ['rumble', bandpass(hiss, 30, 300)],
    ['a kick drum', beats((t) => Math.exp(-t / 0.06) * Math.sin(2 * Math.PI * (50 * t - 4 * Math.exp(-t / 0.03))))],
    [
      'a snare drum',
      beats((t, n) => Math.exp(-t / 0.05) * (hiss[n] + 0.3 * Math.sin(1160 * t) + 0.2 * Math.sin(2070 * t))),
    ],
    ['a major chord', chord(220, 277.18, 329.63)],
    ['a just major chord', chord(220, 275, 330)],
    ['a minor chord', chord(110, 130.81, 164.81)],
    ['a fifth', chord(110, 165)],
  ])('finds no note in %s', (_, x) => {
    expect(peak(trackPitch(x))).toBe(0);
  });
});

describe("Geng's two steps", () => {
  const x = note(110, 1.2);
  /** The gain of each harmonic against step 1 alone, less the change in the normalisation. */
  const peakGainsDb = (parameters, loudspeaker = undefined) => {
    const [raised, plain] = [parameters, { 'pal.boost': 0 }].map((more) => late(prepare(x, more, loudspeaker)));
    const gainDb = (n) => db(amplitudeAt(raised, 110 * n) / amplitudeAt(plain, 110 * n));
    return (n) => gainDb(n) - gainDb(1);
  };
  const expectWithin = (actualDb, expectedDb, toleranceDb) =>
    expect(Math.abs(actualDb - expectedDb)).toBeLessThan(toleranceDb);

  test('the shelf puts the bass 30 dB under the treble, and half of that at the cutoff', () => {
    const y = late(prepare(mix(...[40, 500, 8000].map((hz) => sine(hz, 1, 0.2))), { 'pal.boost': 0 }));
    expect(db(amplitudeAt(y, 40) / amplitudeAt(y, 8000))).toBeCloseTo(-30, 1);
    expect(db(amplitudeAt(y, 500) / amplitudeAt(y, 8000))).toBeCloseTo(-15, 1);
  });

  test.each(['full', 'low'])('the peak follows that of the input, loud or quiet, at %s latency', (latency) => {
    const y = prepare(concat(x, scale(x, 0.03)), { latency });
    expect(db(peak(late(y.subarray(0, x.length))) / peak(x))).toBeCloseTo(0, 1);
    expect(db(peak(y.subarray(-0.3 * RATE)) / peak(x) / 0.03)).toBeCloseTo(0, 0);
  });

  test('a burst of treble over a bass note does not pass the peak of the input', () => {
    const input = mix(sine(60, 1, 0.5), concat(new Float64Array(0.7 * RATE), noise(0.3, 0.1)));
    expect(peak(prepare(input, {}))).toBeLessThanOrEqual(peak(input));
  });

  test('a note that is mostly bass gains over 10 dB in the air at the same peak', () => {
    const levelDb = (s) => rmsDb(throughDsb(scale(s, 1 / peak(s))));
    const dull = note(110, 1.2, { weight: (n) => n ** -2.5 });
    expect(levelDb(prepare(dull, {})) - levelDb(dull)).toBeGreaterThan(10);
  });

  test("harmonics above the cutoff gain the inverse of the model's response, up to the highest", () => {
    const gainDb = peakGainsDb({ 'pal.harmonics': 8 });
    for (const n of [5, 6, 7, 8]) expectWithin(gainDb(n), -db(modelGain(110 * n)), 1);
    for (const n of [3, 4, 9, 12]) expectWithin(gainDb(n), 0, 0.7);
  });

  test('a measured response takes the place of the model, and the gains are bounded', () => {
    const response = [
      [20, -40],
      [600, -40],
      [700, 0],
      [1200, 0],
      [1400, -5],
      [20000, -5],
    ];
    const gainDb = peakGainsDb({ 'pal.boost': 9 }, { response });
    expectWithin(gainDb(5), 9, 0.7);
    expectWithin(gainDb(9), 0, 0.5);
    expectWithin(gainDb(16), 5, 0.7);
  });

  test('even gains are the mean of the inverse ones', () => {
    const harmonics = [5, 6, 7, 8];
    const meanDb = harmonics.reduce((sum, n) => sum - db(modelGain(110 * n)), 0) / harmonics.length;
    const gainDb = peakGainsDb({ 'pal.harmonics': 8, 'pal.gains': 'even' });
    for (const n of harmonics) expectWithin(gainDb(n), meanDb, 0.8);
  });

  test('the filters stand down on noise, unless the pitch is set by hand', () => {
    const hiss = noise(1);
    const plain = prepare(hiss, { 'pal.boost': 0 });
    expect(peak(minus(prepare(hiss, {}), plain))).toBe(0);
    const tuned = prepare(hiss, { 'pal.auto': false, 'pal.pitch': 300 });
    const gainDb = (hz) =>
      rmsDb(bandpass(tuned, hz - 10, hz + 10, RATE, 19201)) - rmsDb(bandpass(plain, hz - 10, hz + 10, RATE, 19201));
    expectWithin(gainDb(600) - gainDb(5000), -db(modelGain(600)), 1);
  });

  test('the filters glide from note to note without a click', () => {
    const faded = (hz) =>
      note(hz, 0.3).map(
        (sample, n, { length }) => sample * Math.sin((Math.PI / 2) * Math.min(1, n / 480, (length - n) / 480)) ** 2,
      );
    const y = prepare(concat(...[110, 165, 82, 330].map(faded)), { 'pal.boost': 24, 'pal.corner': 4000 });
    expect(db(peak(bandpass(y, 10000, 20000).subarray(0, -2400)) / peak(y))).toBeLessThan(-70);
  });
});
