import { describe, expect, test } from 'vitest';
import {
  bantam,
  crossoverDb,
  enhance,
  glideErrorDb,
  intermodulationDb,
  kickTiming,
  levelDb,
  lineErrorDb,
  spread,
} from '../../measure/bass.ts';
import { amplitudeAt, db, rmsDb } from '../../support/analysis.ts';
import { render } from '../../support/render.ts';
import { mix, RATE, signal, sine } from '../../support/signals.ts';

/** A note of 55 Hz with a weak second partial, and one more near its sixth harmonic. */
const note = (hz, size, turns, rate = RATE) =>
  mix(
    sine(55, 1.2, 0.2, rate),
    sine(110, 1.2, 0.05, rate),
    signal(1.2 * rate, (n) => size * Math.sin(2 * Math.PI * ((hz * n) / rate + turns))),
  );

describe.each([
  ['full', { chordDb: -40, glideDb: -40, lineDb: -35, earlyDb: -27, lateMs: 5 }],
  ['low', { chordDb: -32, glideDb: -28, lineDb: -18, earlyDb: -100, lateMs: 18 }],
])('clean bass at %s latency', (latency, most) => {
  const clean = bantam({ latency });

  test.each([
    [120, [49, 65.4]],
    [300, [55, 69.3, 82.4]],
    [1000, [73.4, 92.5]],
    [1500, [440, 659.3]],
  ])('keeps notes apart under a cutoff of %i Hz: %j', (cutoffHz, notesHz) => {
    expect(intermodulationDb(clean, notesHz, cutoffHz)).toBeLessThan(most.chordDb);
  });

  test('makes harmonics as strong as the bass, at any level, note and cutoff', () => {
    expect(spread([0.5, 0.0005].map((peak) => levelDb(clean, 60, 120, peak)))).toBeLessThan(0.05);
    for (const [hz, cutoffHz] of [
      [30, 50],
      [41, 300],
      [196, 300],
      [41, 1500],
      [1100, 1500],
    ])
      expect(Math.abs(levelDb(clean, hz, cutoffHz))).toBeLessThan(1.5);
  });

  test('follows a glide and a line of plucked notes', () => {
    expect(glideErrorDb(clean, 45, 300)).toBeLessThan(most.glideDb);
    expect(glideErrorDb(clean, 360, 1500)).toBeLessThan(most.glideDb);
    expect(lineErrorDb(clean, 300)).toBeLessThan(most.lineDb);
  });

  test.each([120, 300])('keeps a kick in time under a cutoff of %i Hz, wherever it falls in a hop', (cutoffHz) => {
    for (const startFrames of [9600, 9728, 9856]) {
      const { earlyDb, lateMs } = kickTiming(clean, cutoffHz, startFrames);
      expect(earlyDb).toBeLessThan(most.earlyDb);
      expect(Math.abs(lateMs)).toBeLessThan(most.lateMs);
    }
  });

  test.each([330, 331.5])("adds to a note's own harmonic at %f Hz, whatever its phase", (hz) => {
    const added = amplitudeAt(clean(note(hz, 0, 0), 300).subarray(RATE / 2), 330);
    for (const turns of [0, 0.25, 0.5, 0.75]) {
      const y = enhance(note(hz, added, turns), 300, { latency });
      expect(db(amplitudeAt(y.subarray(RATE / 2, 1.1 * RATE), hz) / added)).toBeGreaterThan(3);
    }
  });

  test.each([8000, 44100, 96000])('is in phase with that harmonic at a rate of %i Hz too', (rate) => {
    const [y] = render([note(440, 0.1, 0.3, rate)], { 'bass.on': true, 'bass.level': 'fixed', latency }, { rate });
    const [alone] = render([note(440, 0, 0, rate)], { 'bass.on': true, 'bass.level': 'fixed', latency }, { rate });
    const [both, added] = [y, alone].map((x) => amplitudeAt(x.subarray(0.6 * rate, 1.1 * rate), 440, rate));
    expect(both / (0.1 + added)).toBeGreaterThan(0.95);
  });

  test('gives two partials of one note the sum of their powers, whatever their phases', () => {
    for (const turns of [0, 0.25, 0.5]) {
      const x = note(165, 0.2, turns);
      const [before, after] = [x, clean(x, 300)].map((z) => rmsDb(z.subarray(RATE / 2, RATE)));
      expect(Math.abs(after - before)).toBeLessThan(1);
    }
  });
});

test.each([
  [60, '24', 0.5],
  [300, '12', 1],
  [300, '48', 1],
  [1500, '24', 0.5],
])('leaves no hole and no hump at a cutoff of %i Hz with a slope of %s', (cutoffHz, slope, mostDb) => {
  for (const changeDb of crossoverDb(cutoffHz, { 'bass.slope': slope }))
    expect(Math.abs(changeDb)).toBeLessThan(mostDb);
});
