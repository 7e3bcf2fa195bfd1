// What every module withstands. A method joins these tests by being listed: `withstands('name', { parameters })`.
import { describe, expect, test } from 'vitest';
import { Chain } from '../../dsp/chain/chain.ts';
import { groupOf, PARAMETERS } from '../../dsp/parameters/table.ts';
import { bandpass, db, lag, peak, rmsDb } from '../support/analysis.ts';
import { flat, play, render } from '../support/render.ts';
import { concat, minus, mix, noise, random, RATE, scale, sine } from '../support/signals.ts';
import { arenaGrowth } from './arena-growth.ts';
import { denormalsAmong, numbersIn } from './denormals.ts';

/** Bass notes, a voice's range and a little treble, different in the two channels. */
const tones = (seconds, rate) => [
  mix(sine(55, seconds, 0.2, rate), sine(220, seconds, 0.1, rate), sine(2500, seconds, 0.05, rate)),
  mix(sine(55, seconds, 0.2, rate), sine(330, seconds, 0.1, rate), sine(3000, seconds, 0.05, rate)),
];

/** The values furthest apart for a number, and all of them otherwise. */
const valuesOf = (parameter) =>
  parameter.kind === 'number' ? [parameter.min, parameter.max] : (parameter.choices ?? [true, false]);

/**
 * `parameters` switch the method on, over `flat`. Every parameter of a group that they name is varied. Options:
 * `loudspeaker`; `rate`; `sound(seconds, rate)`, a steady stereo sound under 4 kHz that makes the method work;
 * `lagFrames`, how far from the latency the output may be most like the input (null if it is unlike the input);
 * `only`, the ids to vary, for a method that shares the code behind the others with one that is listed in full.
 */
export function withstands(name, parameters, { loudspeaker, rate = RATE, sound = tones, lagFrames = 0, only } = {}) {
  const settings = (changes = {}) => flat({ ...parameters, ...changes }, loudspeaker);
  const chainWith = (changes, channels = 2, rateHz = rate) => new Chain({ rateHz, channels }, settings(changes));
  const busy = (seconds, rateHz = rate) =>
    sound(seconds, rateHz).map((x, channel) => mix(x, noise(seconds, 0.02, channel + 1, rateHz)));
  const groups = ['', 'speaker', ...Object.keys(parameters).map((id) => id.split('.')[0])];
  const varied = PARAMETERS.filter((parameter) => only?.includes(parameter.id) ?? groups.includes(groupOf(parameter)));
  const changes = varied.flatMap((parameter) =>
    valuesOf(parameter)
      .filter(
        (value) => parameter.id === 'latency' || value !== (settings().parameters[parameter.id] ?? parameter.default),
      )
      .map((value) => ({ [parameter.id]: value })),
  );
  const everyChange = (latency) => changes.map((change) => settings({ latency, ...change }));

  describe.each(['full', 'low'])(`${name}, at %s latency`, (latency) => {
    test.each([8000, 11025, 44100, 96000, 384000])('works at %i Hz, in mono and stereo', (rateHz) => {
      for (const channels of [1, 2]) {
        const chain = chainWith({ latency }, channels, rateHz);
        const [output] = play(chain, busy(0.4, rateHz).slice(0, channels));
        expect(peak(output)).toBeLessThan(8);
        expect(peak(output.subarray(chain.latencyFrames))).toBeGreaterThan(1e-3);
      }
    });

    test('stays finite with every number at an end of its range, also past Nyquist', () => {
      const numbers = varied.filter(({ kind }) => kind === 'number');
      for (const rateHz of [8000, rate]) {
        for (const end of ['min', 'max']) {
          const ends = Object.fromEntries(numbers.map((parameter) => [parameter.id, parameter[end]]));
          for (const y of play(chainWith({ latency, ...ends }, 2, rateHz), busy(1, rateHz)))
            expect(peak(y)).toBeLessThan(1000);
        }
      }
    });

    test('gives the same output however the input is cut into blocks, and again after a reset', () => {
      const input = busy(0.1);
      const run = (chain, nextLength) => {
        const outputs = [{}, {}, ...changes].map((change) => {
          chain.load(settings({ latency, ...change }));
          const sound = input.map((x) => x.slice());
          for (let at = 0, frames; at < sound[0].length; at += frames) {
            frames = Math.min(nextLength(), sound[0].length - at);
            chain.process(sound, sound, frames, at);
          }
          return concat(...sound);
        });
        return concat(...outputs);
      };
      const chain = chainWith({ latency });
      const whole = run(chain, () => Infinity);
      const next = random(7);
      expect(
        peak(
          minus(
            run(chainWith({ latency }), () => Math.floor(1500 * next() ** 4)),
            whole,
          ),
        ),
      ).toBe(0);
      chain.load(settings({ latency }));
      chain.reset();
      expect(
        peak(
          minus(
            run(chain, () => 64),
            whole,
          ),
        ),
      ).toBe(0);
    });

    test('is finite through NaN, infinity and +40 dBFS, and back to normal within a second', () => {
      const clean = sound(2.5, rate);
      const spoiled = clean.map((x, channel) => {
        const y = x.slice();
        y.set(scale(noise(0.1, 1, channel + 1, rate).map(Math.sign), 100), Math.round(0.8 * rate));
        y.set(sine(50, 0.1, 100, rate), Math.round(0.9 * rate));
        y.set([NaN, Infinity, -Infinity, 1e300], Math.round(0.7 * rate));
        return y;
      });
      const [expected, actual] = [clean, spoiled].map((input) =>
        render(input, { ...parameters, latency }, { rate, loudspeaker }),
      );
      actual.forEach((y, channel) => {
        expect(y.every(Number.isFinite)).toBe(true);
        const late = (x) => x.subarray(2 * rate, Math.round(2.3 * rate));
        expect(rmsDb(late(minus(y, expected[channel]))) - rmsDb(late(expected[channel]))).toBeLessThan(-30);
      });
    });

    test('turns silence into silence, also after a decay, and keeps no denormals', () => {
      const chain = chainWith({ latency });
      const second = [new Float64Array(rate), new Float64Array(rate)];
      expect(play(chain, second).map(peak)).toEqual([0, 0]);
      play(chain, busy(0.5));
      play(chain, second);
      expect(db(Math.max(...play(chain, second).map(peak)))).toBeLessThan(-120);
      const numbers = numbersIn(chain);
      for (let seconds = 2; seconds < 12; seconds++) {
        play(chain, second);
        expect(denormalsAmong(numbers)).toEqual([]);
      }
    });

    test('does not click when any parameter, the method, the preset or bypass changes', () => {
      // The sound has nothing above 4 kHz, so what a change adds between 14 and 19 kHz is a click.
      const input = sound(2, rate);
      const at = (seconds) => Math.round(seconds * rate);
      const others = [...everyChange(latency), flat({ latency }), { parameters: { latency } }];
      const chain = chainWith({ latency });
      const clicks = others.flatMap((other, index) => {
        const output = input.map((x) => x.slice());
        [settings({ latency }), other, settings({ latency })].forEach((next, part) => {
          chain.load(next);
          if (part === 0) chain.reset();
          chain.process(output, output, at([0.6, 0.8, 0.6][part]), at([0, 0.6, 1.4][part]));
        });
        const high = bandpass(output[0].subarray(at(0.4)), 14000, 19000, rate, 2 * at(0.001) + 1);
        const steady = Math.max(peak(high.subarray(at(0.05), at(0.2))), peak(high.subarray(at(0.8), at(1))));
        const allowed = Math.max(4 * steady, 3e-4 * Math.max(0.3, peak(output[0])));
        const excessDb = db(peak(high.subarray(at(0.2), at(1.55))) / allowed);
        return excessDb < 0
          ? []
          : [`${JSON.stringify(changes[index] ?? 'preset')}: ${excessDb.toFixed(1)} dB too much`];
      });
      expect(clicks).toEqual([]);
    });

    test('has the latency that it reports, and so has bypass', () => {
      const x = noise(0.5, 0.05, 1, rate);
      const chain = chainWith({ latency });
      const { latencyFrames } = chain;
      expect(latencyFrames).toBe(new Chain(chain.format, flat({ latency })).latencyFrames);
      if (lagFrames !== null)
        expect(Math.abs(lag(x, play(chain, [x, x])[0]) - latencyFrames)).toBeLessThanOrEqual(lagFrames);
      const [bypassed] = play(chainWith({ latency, bypass: true }), [x, x]);
      expect(peak(minus(bypassed.subarray(latencyFrames), x))).toBe(0);
    });

    test('allocates nothing, while parameters change too', () => {
      const chain = chainWith({ latency });
      const input = sound(0.2, rate).map((x) => concat(x, new Float64Array(rate / 10)));
      const bytes = arenaGrowth(chain, () => {
        for (const next of [settings({ latency }), ...everyChange(latency)]) {
          chain.load(next);
          play(chain, input);
        }
        chain.reset();
      });
      expect(bytes).toBe(0);
    });
  });
}
