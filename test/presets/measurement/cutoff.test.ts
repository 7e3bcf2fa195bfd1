import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { levelAt } from '../../../dsp/loudspeaker/profile.ts';
import { importTable } from '../../../presets/import/table.ts';
import { butterworthDb, measurementOf, sweep } from '../samples.ts';

const imported = (text, options) => importTable(text, { fileName: 'speaker.txt', ...options });
const cutoffOf = (text, options) => imported(text, options).preset.parameters['speaker.cutoff'];
const expectWithin = (found, wanted, part) =>
  expect(Math.abs(found / wanted - 1), `${found} for ${wanted}`).toBeLessThan(part);
const addPowers = (...levels) => 10 * Math.log10(levels.reduce((sum, db) => sum + 10 ** (db / 10), 0));
const bump = (hz, centreHz, octaves) => Math.exp(-((Math.log2(hz / centreHz) / octaves) ** 2));

describe('a response', () => {
  test.each([2, 4, 8])('of order %d gives its -3 dB point within 4 percent', (order) => {
    for (const cutoffHz of [35, 60, 150, 400, 900, 1400]) {
      for (const frequencies of [sweep(20, 20000, 6), Array.from({ length: 4000 }, (_, n) => 5 * n + 5)]) {
        expectWithin(
          cutoffOf(measurementOf((hz) => 85 + butterworthDb(hz, cutoffHz, order), frequencies)),
          cutoffHz,
          0.04,
        );
      }
    }
  });

  test('with ripple, a noise floor, hum and a notch gives it within 25 percent', () => {
    const noise = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 240, maxLength: 240 });
    const property = fc.property(fc.integer({ min: 150, max: 900 }), fc.nat(6), noise, (cutoffHz, phase, scatter) => {
      const level = (hz) =>
        addPowers(butterworthDb(hz, cutoffHz, 4), -25, 30 * bump(hz, 50, 0.1) - 30) +
        2 * Math.sin(14 * Math.log2(hz) + phase) -
        20 * bump(hz, 3 * cutoffHz, 0.08) +
        scatter[Math.round(24 * Math.log2(hz / 20))];
      expectWithin(cutoffOf(measurementOf(level, sweep(20, 20000, 24))), cutoffHz, 0.25);
    });
    fc.assert(property, { seed: 7, numRuns: 40 });
  });

  test.each([
    ['a subwoofer', 40, (hz) => butterworthDb(hz, 40, 4) + butterworthDb(160, hz, 4)],
    ['a loud break-up', 100, (hz) => butterworthDb(hz, 100) + 14 * bump(hz, 6000, 0.5)],
    ["a room's noise 11 dB down", 120, (hz) => addPowers(butterworthDb(hz, 120, 4), -11)],
  ])('is not misled by %s', (_, cutoffHz, level) => expectWithin(cutoffOf(measurementOf(level)), cutoffHz, 0.1));

  test.each([
    ['a treble peak of 14 dB', (hz, cutoffHz) => 14 * bump(hz, Math.max(3000, 6 * cutoffHz), 0.6)],
    ['a treble that is 15 dB up', (hz) => 15 / (1 + (4000 / hz) ** 4)],
    ['a pass band that rises 3 dB an octave', (hz, cutoffHz) => 3 * Math.log2(Math.min(hz, 6000) / cutoffHz)],
  ])('has its cutoff at the knee under %s', (_, shape) => {
    for (const cutoffHz of [250, 450, 800])
      for (const order of [2, 4]) {
        const level = (hz) => addPowers(butterworthDb(hz, cutoffHz, order) + shape(hz, cutoffHz), -35);
        expectWithin(cutoffOf(measurementOf(level)), cutoffHz, 0.25);
      }
  });

  test('has its cutoff at a short shoulder under a broad treble peak of 18 dB', () => {
    const level = (hz) => butterworthDb(hz, 650, 4) + 18 * bump(hz, 3200, 1);
    expectWithin(cutoffOf(measurementOf(level)), 650, 0.25);
  });

  test('takes no shelf under the midrange for the pass band', () => {
    const level = (hz) => addPowers(butterworthDb(hz, 700, 6), butterworthDb(hz, 200, 4) - 13);
    expectWithin(cutoffOf(measurementOf(level)), 700, 0.1);
  });

  test("takes no shelf of a room's noise for a knee, however steeply the microphone ends it", () => {
    const level = (hz) => addPowers(butterworthDb(hz, 420, 6), butterworthDb(hz, 80, 8) - 8.5);
    expectWithin(cutoffOf(measurementOf(level)), 420, 0.15);
  });

  test.each(['Left (2.83V)', '0.5V', '1 V rms', '2V83', '500 mV', 'take v2', 'V 10°', '8 ohm model'])(
    'is in dB under the heading %s',
    (label) => {
      const text = `Hz\t${label}\n${measurementOf((hz) => 80 + butterworthDb(hz, 200))}`;
      expectWithin(cutoffOf(text), 200, 0.04);
    },
  );

  test.each(['*', '***', '—', '.', 'n.a.', '#DIV/0!', '#WERT!', '-1.#IND', '-999', '9.91E37'])(
    'may have %s for no reading',
    (mark) => {
      const rows = sweep().map((hz, row) => `${hz}\t${hz < 80 || row % 7 === 0 ? mark : butterworthDb(hz, 400)}\t0.9`);
      const { preset, warnings } = imported(['Hz\tdB\tCoherence', ...rows].join('\n'));
      expectWithin(preset.parameters['speaker.cutoff'], 400, 0.04);
      expect(warnings).toEqual([]);
    },
  );

  test('may be in pascals', () => {
    expectWithin(
      cutoffOf(`Hz\tPressure (Pa)\n${measurementOf((hz) => 20 * 10 ** (butterworthDb(hz, 200) / 20))}`),
      200,
      0.04,
    );
  });

  test('is refused where its levels may be linear, or are those of a microphone', () => {
    expect(() => imported(measurementOf((hz) => 10 ** (butterworthDb(hz, 200) / 20)))).toThrow(/look linear/);
    expect(() => imported(`"Sens Factor =-1dB"\n${measurementOf((hz) => butterworthDb(hz, 30))}`)).toThrow(
      /microphone/,
    );
  });

  test('is kept with its pass band at 0 dB, and without its noise floor', () => {
    const { preset } = imported(measurementOf((hz) => 88 + addPowers(butterworthDb(hz, 500), -35)));
    const { points, ...origin } = preset.loudspeaker.response;
    expect(origin).toEqual({ basis: 'measured', source: 'speaker.txt' });
    for (const hz of [30, 250, 500, 4000])
      expect(Math.abs(levelAt(points, hz) - butterworthDb(hz, 500))).toBeLessThan(0.7);
  });

  test('is kept with its midrange at 0 dB, whatever its bass and treble do', () => {
    for (const [cutoffHz, centreHz] of [
      [50, 110],
      [500, 4000],
    ]) {
      const { preset } = imported(
        measurementOf((hz) => 70 + butterworthDb(hz, cutoffHz, 4) + 9 * bump(hz, centreHz, 0.8)),
      );
      expect(Math.abs(levelAt(preset.loudspeaker.response.points, 1000))).toBeLessThan(0.5);
    }
  });

  test('is kept without a floor that is only 12 dB down, or one above its range', () => {
    const storedAt = (level, hz) => levelAt(imported(measurementOf(level)).preset.loudspeaker.response.points, hz);
    expect(storedAt((hz) => addPowers(butterworthDb(hz, 500, 4), -12), 100)).toBeLessThan(-28);
    expect(storedAt((hz) => addPowers(butterworthDb(hz, 60) + butterworthDb(2000, hz, 4), -24), 16000)).toBeLessThan(
      -40,
    );
  });

  test('sets the modules by what the loudspeaker can play', () => {
    const [small, woofer] = [
      (hz) => butterworthDb(hz, 800),
      (hz) => butterworthDb(hz, 60) + butterworthDb(2000, hz),
    ].map((level) => imported(measurementOf(level)).preset.parameters);
    expect(small).toMatchObject({ 'bass.on': true, 'protect.on': true, 'treble.on': true, 'limiter.on': true });
    expect(woofer).toMatchObject({ 'bass.on': true, 'correction.on': true, 'treble.on': false });
  });

  test('that never rolls off needs a cutoff from the user', () => {
    const flat = measurementOf((hz) => 80 + Math.sin(hz));
    expect(() => imported(flat)).toThrow(/never rolls off/);
    expect(cutoffOf(flat, { cutoffHz: 123.4 })).toBe(123.4);
    expect(() => imported(flat, { cutoffHz: 5 })).toThrow(/30 to 1500 Hz/);
  });

  test('with a cutoff out of range gets the nearest, and a warning', () => {
    const { preset, warnings } = imported(measurementOf((hz) => butterworthDb(hz, 2200)));
    expect([preset.parameters['speaker.cutoff'], warnings]).toEqual([1500, [expect.stringMatching(/outside/)]]);
  });

  test.each([
    ['a slope', (hz) => 20 * Math.log10(hz)],
    ['random numbers', (hz) => 50 + 50 * Math.sin(1e4 * hz)],
    ['large numbers', (hz) => 7 * hz],
  ])('is not found in %s', (_, level) => expect(() => imported(measurementOf(level))).toThrow(/not a loudspeaker's/));
});

describe('an impedance', () => {
  /** A voice coil in series with resonators, each [Hz, Qms, ohms]. */
  const impedance = (...resonators) =>
    measurementOf(
      (hz) => {
        let [real, imaginary] = [6, 2 * Math.PI * hz * 1e-4];
        for (const [centreHz, q, ohms] of resonators) {
          const detuning = q * (hz / centreHz - centreHz / hz);
          real += ohms / (1 + detuning ** 2);
          imaginary -= (ohms * detuning) / (1 + detuning ** 2);
        }
        return Math.hypot(real, imaginary);
      },
      sweep(10, 20000, 24),
    );

  test.each([
    ['extension', '', { fileName: 'a.ZMA' }],
    ['header', '* Freq(Hz) Z(Ohms)\n', {}],
    ['shape', '', {}],
  ])('is known by its %s, and gives the resonance and Q', (_, header, options) => {
    const { parameters, loudspeaker } = imported(header + impedance([140, 4, 30]), options).preset;
    expectWithin(parameters['speaker.cutoff'], 140, 0.02);
    expectWithin(loudspeaker.thieleSmall.qts, (4 * 6) / 36, 0.05);
    expectWithin(loudspeaker.thieleSmall.qes, (4 * 6) / 30, 0.05);
    expect(loudspeaker.response).toBeUndefined();
  });

  test("gives a micro-speaker's low peak", () => {
    expectWithin(cutoffOf(impedance([850, 3, 3]), { kind: 'impedance' }), 850, 0.05);
  });

  test("gives a vented box's tuning, but takes no crossover for a vent", () => {
    expectWithin(cutoffOf(impedance([40, 5, 20], [90, 5, 20])), 60, 0.1);
    expectWithin(cutoffOf(impedance([80, 4, 20], [2000, 2, 25])), 80, 0.05);
  });

  test("gives a vented box's tuning where the sweep leaves out one peak", () => {
    const between = (text, lowHz, highHz) =>
      text
        .split('\n')
        .filter((line) => parseFloat(line) >= lowHz && parseFloat(line) <= highHz)
        .join('\n');
    const vented = impedance([60, 5, 20], [135, 5, 20]);
    for (const text of [between(vented, 70, 20000), between(vented, 10, 120)]) {
      const { parameters, loudspeaker } = imported(text, { kind: 'impedance' }).preset;
      expectWithin(parameters['speaker.cutoff'], 90, 0.1);
      expect(loudspeaker.thieleSmall).toBeUndefined();
    }
    expectWithin(cutoffOf(between(impedance([140, 4, 30]), 40, 280), { kind: 'impedance' }), 140, 0.02);
  });

  test('without a resonance is refused', () => {
    expect(() => imported(impedance(), { kind: 'impedance' })).toThrow(/no resonance/);
  });
});
