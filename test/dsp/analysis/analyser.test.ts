import { expect, test } from 'vitest';
import { Analyser } from '../../../dsp/analysis/analyser.ts';
import { pointHz, SILENCE_DB } from '../../../dsp/analysis/scale.ts';
import { createTapBuffer, Tap } from '../../../dsp/analysis/tap.ts';
import { Chain } from '../../../dsp/chain/chain.ts';
import { flat, play } from '../../support/render.ts';
import { scale, sine, stereo } from '../../support/signals.ts';

function tapped(buffer, parameters = {}, format = { rateHz: 48000, channels: 2 }) {
  const chain = new Chain(format, flat(parameters));
  chain.observe(new Tap(buffer, format));
  return chain;
}

let nowMs = 0;

/** Plays a sound in steps of 50 ms, and gives the frame after the last. */
function watch(analyser, chain, sound) {
  const step = chain.format.rateHz / 20;
  const steps = Array.from({ length: sound[0].length / step }, (_, n) => {
    play(
      chain,
      sound.map((x) => x.subarray(n * step, (n + 1) * step)),
    );
    return analyser.frame((nowMs += 50));
  });
  return steps.at(-1);
}

function summit(spectrum) {
  const db = Math.max(...spectrum);
  return { db, hz: pointHz(spectrum.indexOf(db)) };
}

test.each([
  [8000, 1],
  [44100, 2],
  [384000, 2],
])('a sine reads at its frequency and level at %i Hz with %i channels, even out of phase', (rateHz, channels) => {
  const buffer = createTapBuffer();
  const chain = tapped(buffer, { 'output.gain': -6 }, { rateHz, channels });
  const tone = sine(1000, 2, 0.1, rateHz);
  const { input, output } = watch(new Analyser(buffer), chain, [tone, scale(tone, -1)].slice(0, channels));
  expect(summit(input.spectrum).hz / 1000).toBeCloseTo(1, 1);
  expect(Math.abs(summit(input.spectrum).db + 20)).toBeLessThan(1);
  expect(Math.abs(summit(output.spectrum).db + 26)).toBeLessThan(1);
  expect(output.levels).toEqual(Array(channels).fill({ peakDb: -26, rmsDb: -26 }));
  // The sine's abrupt start overshoots a little between the samples.
  expect(Math.abs(output.truePeakDbtp + 26)).toBeLessThan(0.25);
});

test("loudness reads EBU Tech 3341's first case, and starts anew at a reset", () => {
  const buffer = createTapBuffer();
  const [chain, analyser] = [tapped(buffer), new Analyser(buffer)];
  const { output } = watch(analyser, chain, stereo(sine(1000, 8, 10 ** (-23 / 20))));
  expect(output).toMatchObject({ momentaryLufs: -23, shortTermLufs: -23 });
  expect(Math.abs(output.integratedLufs + 23)).toBeLessThan(0.11);
  const quieter = stereo(sine(1000, 1, 10 ** (-30 / 20)));
  watch(analyser, chain, quieter);
  analyser.resetMeters();
  expect(watch(analyser, chain, quieter).output).toMatchObject({ integratedLufs: -30, truePeakDbtp: -30 });
});

test('the harmonics lie above the cutoff, and the lost bass and the cone are measured', () => {
  const buffer = createTapBuffer();
  const [chain, analyser] = [
    tapped(buffer, { 'bass.on': true, 'bass.level': 'fixed', 'bass.keep': 100 }),
    new Analyser(buffer),
  ];
  analyser.setLoudspeaker(300, { box: { resonanceHz: 1000, q: 0.7, fullScaleExcursion: 2 } });
  const frame = watch(analyser, chain, stereo(sine(100, 2, 0.1)));
  expect(frame.lostBassDb).toBeCloseTo(-20, 0);
  expect(summit(frame.harmonics).hz).toBeGreaterThan(280);
  expect(Math.abs(frame.harmonicsDb + 20)).toBeLessThan(3);
  // Far under resonance the cone follows the signal.
  expect(frame.excursion / (2 * 10 ** (frame.output.truePeakDbtp / 20))).toBeCloseTo(1, 0);
});

test('nothing that was played before the analyser opened is shown, and a closed one leaves the ring alone', () => {
  const buffer = createTapBuffer();
  const chain = tapped(buffer);
  const first = new Analyser(buffer);
  watch(first, chain, stereo(sine(1000, 0.5)));
  first.close();
  const before = new Float32Array(buffer).slice();
  play(chain, stereo(sine(330, 1)));
  expect(new Float32Array(buffer).filter((value, n) => value !== before[n]).length).toBeLessThanOrEqual(4 * 64);
  const frame = new Analyser(buffer).frame((nowMs += 50));
  expect(frame.running).toBe(false);
  expect(summit(frame.input.spectrum).db).toBe(SILENCE_DB);
});

test('it follows a new rate, survives falling behind, and falls silent when the audio stops', () => {
  const buffer = createTapBuffer();
  const analyser = new Analyser(buffer);
  watch(analyser, tapped(buffer), stereo(sine(5000, 0.5)));
  play(tapped(buffer, {}, { rateHz: 96000, channels: 1 }), [sine(30000, 3, 0.5, 96000)]);
  expect(summit(analyser.frame((nowMs += 3000)).output.spectrum).hz / 30000).toBeCloseTo(1, 1);
  const stopped = analyser.frame((nowMs += 20000));
  expect(stopped.running).toBe(false);
  expect(summit(stopped.output.spectrum).db).toBe(SILENCE_DB);
  expect(stopped.output).toMatchObject({ levels: [{ peakDb: SILENCE_DB }], momentaryLufs: SILENCE_DB });
});
