import { describe, expect, test } from 'vitest';
import { Chain } from '../../../dsp/chain/chain.ts';
import { READOUT } from '../../../dsp/chain/readouts.ts';
import { intermodulationDb } from '../../measure/bass.ts';
import { intelligibility, isNoteHeard, levelDbA, throughBox } from '../../measure/hearing.ts';
import { amplitudeAt, bandpass, db, peak, rmsDb } from '../../support/analysis.ts';
import { flat, play, render } from '../../support/render.ts';
import { concat, minus, mix, RATE, scale, signal, sine } from '../../support/signals.ts';
import { kicks, line, pad, rumble, voice } from '../../support/sources.ts';

const ON = { 'bass.on': true, 'bass.level': 'adaptive' };
const NOTES_HZ = [55, 41.2, 73.4, 49, 65.4, 55];
const between = (x, from, to) => x.subarray(Math.round(from * RATE), Math.round(to * RATE));
const silence = (seconds) => new Float64Array(seconds * RATE);

describe.each([
  ['clean', 'full'],
  ['clean', 'low'],
  ['integrator', 'full'],
])('adaptive %s at %s latency', (generator, latency) => {
  const enhanced = (x, changes = {}) => render([x], { ...ON, 'bass.generator': generator, latency, ...changes })[0];
  const harmonics = (x, changes = {}) => enhanced(x, { 'bass.listen': true, ...changes });

  test.each([70, 95, 130])('leaves a voice at %i Hz alone', (pitchHz) => {
    const x = voice(pitchHz, 3, pitchHz);
    expect(levelDbA(harmonics(x)) - levelDbA(x)).toBeLessThan(-25);
  });

  test.each([
    ['rumble', () => rumble(6, 50, 0.01)],
    ['wind', () => rumble(6, 150, 0.03)],
    ['mains hum', () => sine(50, 6, 0.005)],
  ])('gives %s in a pause no harmonics', (_, make) => {
    const x = mix(concat(voice(120, 4), silence(2)), make());
    expect(levelDbA(between(harmonics(x), 4.5, 6)) - levelDbA(between(x, 4.5, 6))).toBeLessThan(-10);
  });

  test.each([160, 300, 700])(
    'makes a line heard under chords at a cutoff of %i Hz, and keeps its loudness alone',
    (cutoffHz) => {
      const hear = (x) => throughBox(enhanced(x, { 'speaker.cutoff': cutoffHz }), cutoffHz);
      const [backing, both] = [pad(3), mix(pad(3), line(NOTES_HZ))];
      const heard = (y) =>
        NOTES_HZ.filter((hz, n) =>
          isNoteHeard(
            ...[throughBox(backing, cutoffHz), y].map((z) => between(z, n / 2 + 0.05, n / 2 + 0.45)),
            hz,
            cutoffHz,
            1e-7,
          ),
        );
      expect(heard(throughBox(both, cutoffHz))).toEqual([]);
      expect(heard(hear(both)).length).toBeGreaterThanOrEqual(5);
      expect(Math.abs(levelDbA(hear(line(NOTES_HZ))) - levelDbA(line(NOTES_HZ)))).toBeLessThan(5);
    },
  );

  test('adds next to nothing to a note whose own harmonics are played', () => {
    const sawtooth = line(
      NOTES_HZ,
      Array.from({ length: 24 }, (_, k) => 0.2 / (k + 1)),
    );
    expect(levelDbA(between(harmonics(sawtooth), 1, 3)) - levelDbA(sawtooth)).toBeLessThan(-12);
  });

  test('does not depend on the level, and Amount adds to it', () => {
    const x = mix(pad(2), line(NOTES_HZ.slice(0, 4)));
    const usual = harmonics(x);
    expect(rmsDb(minus(scale(harmonics(scale(x, 0.01)), 100), usual)) - rmsDb(usual)).toBeLessThan(-25);
    expect(rmsDb(harmonics(x, { 'bass.gain': 6 })) - rmsDb(usual)).toBeGreaterThanOrEqual(5.9);
  });

  test('does not pump when a voice enters over a bass note', () => {
    const entering = concat(silence(2), voice(200, 2));
    const x = mix(sine(55, 4, 0.2), pad(4, 0.005), entering);
    const y = harmonics(x);
    const levels = Array.from({ length: 10 }, (_, n) => rmsDb(between(y, 1.75 + n / 5, 1.95 + n / 5)));
    // It swells gently, and does not fall back between syllables.
    const steps = levels.slice(1).map((level, n) => level - levels[n]);
    expect(Math.max(...steps)).toBeLessThan(2.5);
    expect(Math.min(...steps)).toBeGreaterThan(-0.3);
    expect(intelligibility(entering, enhanced(x), 300) / intelligibility(entering, x, 300)).toBeGreaterThan(0.85);
  });

  test('does not overshoot when the bass enters after a quiet opening', () => {
    const y = harmonics(mix(concat(silence(2), sine(55, 2, 0.2)), pad(4, 0.01)));
    expect(db(peak(between(y, 0.5, 1.9)))).toBeLessThan(-70);
    expect(Math.abs(rmsDb(between(y, 2.25, 2.5)) - rmsDb(between(y, 3.5, 3.9)))).toBeLessThan(3);
  });

  test('makes a kick heard over chords', () => {
    const [without, both] = [pad(3), mix(pad(3), kicks(3))].map((x) =>
      bandpass(throughBox(enhanced(x), 300), 210, 840),
    );
    for (const at of [1.5, 2, 2.5])
      expect(rmsDb(between(both, at, at + 0.1)) - rmsDb(between(without, at, at + 0.1))).toBeGreaterThan(
        latency === 'low' ? 1 : 2,
      );
  });
});

test.each(['rectifier', 'atsr', 'exp2'])(
  'adaptive %s keeps a bass line as loud, and leaves a voice alone',
  (generator) => {
    const parameters = { ...ON, 'bass.generator': generator, 'bass.listen': true };
    const [bass, speech] = [line(NOTES_HZ), voice(80, 2)].map(
      (x) => levelDbA(throughBox(render([x], parameters)[0], 300)) - levelDbA(x),
    );
    expect(Math.abs(bass)).toBeLessThan(5);
    expect(speech).toBeLessThan(-25);
  },
);

test('a test tone at a mains frequency keeps its harmonics, and faint hum alone loses them', () => {
  const addedDb = (size) =>
    db(peak(between(render([sine(60, 8, size)], { ...ON, 'bass.listen': true })[0], 7, 7.5)) / size);
  expect(addedDb(0.1)).toBeGreaterThan(-20);
  expect(addedDb(0.003)).toBeLessThan(-60);
});

test('one tone above its harmonics does not silence a note', () => {
  const harmonicsDb = (x) => rmsDb(between(render([x], { ...ON, 'bass.listen': true })[0], 3, 4));
  expect(harmonicsDb(mix(sine(70, 4, 0.3), sine(600, 4, 0.1))) - harmonicsDb(sine(70, 4, 0.3))).toBeGreaterThan(-11);
});

test('two notes do not intermodulate', () => {
  const device = (x, cutoffHz) => render([x], { ...ON, 'speaker.cutoff': cutoffHz, 'bass.listen': true })[0];
  for (const cutoffHz of [160, 700]) expect(intermodulationDb(device, [55, 73.4], cutoffHz)).toBeLessThan(-45);
});

test('a note gets three or four harmonics, in the proportions of its own', () => {
  const sizes = (x) => {
    const y = between(render([x], { ...ON, 'bass.listen': true })[0], 1, 2);
    return Array.from({ length: 16 }, (_, k) => amplitudeAt(y, 55 * k));
  };
  const plain = sizes(sine(55, 2, 0.2));
  expect(plain.flatMap((size, k) => (size > 0.1 * Math.max(...plain) ? [k] : []))).toEqual([4, 5, 6, 7]);
  const hollow = sizes(mix(sine(55, 2, 0.2), sine(275, 2, 0.008), sine(385, 2, 0.008)));
  expect(db(hollow[5] / hollow[6]) - db(plain[5] / plain[6])).toBeGreaterThan(3);
});

test.each([
  ['a voice', voice(110, 2)],
  ['a bass line', line(NOTES_HZ)],
  ['a sawtooth', signal(2 * RATE, (n) => 0.5 * (((130 * n) / RATE) % 1) - 0.25)],
])('%s on the left stays there', (_, x) => {
  const [left, right] = render([x, new Float64Array(x.length)], { ...ON, 'speaker.cutoff': 700 });
  expect(rmsDb(right) - rmsDb(left)).toBeLessThan(-30);
});

test('the high-pass leaves what the loudspeaker still plays', () => {
  const gainDb = (hz, loudspeaker) =>
    db(amplitudeAt(between(render([sine(hz, 1, 0.2)], ON, { loudspeaker })[0], 0.5, 1), hz) / 0.2);
  // A closed box at 300 Hz is 12 dB down at 150 Hz, and 31 dB at 50 Hz.
  expect(gainDb(150)).toBeGreaterThan(-0.5);
  expect(gainDb(50)).toBeLessThan(-18);
  const gentle = {
    response: [
      [30, -20],
      [300, -3],
      [600, 0],
    ],
  };
  expect(gainDb(70, gentle)).toBeGreaterThan(-1);
});

test('the editor is told the note and how much was added', () => {
  const chain = new Chain({ rateHz: RATE, channels: 1 }, flat({ ...ON, 'bass.listen': true }));
  const [y] = play(chain, [sine(55, 2, 0.2)]);
  expect(chain.readouts[READOUT.bassPresence]).toBeCloseTo(1, 2);
  expect(chain.readouts[READOUT.bassPitchHz]).toBeCloseTo(55, 0);
  expect(chain.readouts[READOUT.bassAddedDb]).toBeCloseTo(rmsDb(between(y, 1.5, 2)) - rmsDb(sine(55, 1, 0.2)), 0);
  play(chain, [concat(silence(1), voice(100, 2))]);
  expect(chain.readouts[READOUT.bassPresence]).toBeLessThan(0.1);
});
