// What is hard for a limiter and for protection, and how to judge what they make of it.
import { amplitudeAt, db, powerDb, powerWhere, spectrum } from '../../support/analysis.ts';
import { concat, mix, noise, random, RATE, signal, sine, stereo } from '../../support/signals.ts';

/** 2.6 s of stereo, one hard case after another. It starts at full strength, as an excerpt does. */
export function hardMaterial(rate) {
  const seconds = 0.3;
  const frames = seconds * rate;
  const next = random(1);
  const bursts = (at) => signal(frames, (n) => ((n / rate) % 0.075 < 0.01 ? at(n, Math.floor(n / rate / 0.075)) : 0));
  const clip = (x) => x.map((sample) => Math.max(-1, Math.min(1, sample)));
  return [1, 2].map((seed) => {
    const hiss = noise(seconds, 0.3, seed, rate);
    const cases = {
      clippedMaster: clip(mix(sine(55, seconds, 2, rate), sine(1210, seconds, 1, rate), hiss)),
      hiss,
      binaryNoise: bursts(() => Math.sign(next() - 0.5)),
      nearNyquist: bursts((n, index) => Math.sin(Math.PI * (0.99 - 0.05 * index) * n + seed)),
      sweepToNyquist: signal(frames, (n) => Math.sin((Math.PI * n * n) / (2 * frames) + seed)),
      clicksOnATone: sine(rate / 4.1, seconds, 0.05, rate).map((x) => x + (next() < 12 / rate ? 1 : 0)),
      swells: hiss.map((x, n) => 3 * x * 1000 ** ((((3 * n) / frames) % 1) - 1)),
    };
    return concat(...Object.values(cases).flatMap((x) => [x, new Float64Array(Math.ceil(0.07 * rate))]));
  });
}

/** All but the tone, against the tone, in dB. */
export function distortionDb(y, hz, rate = RATE) {
  const power = spectrum(y, rate);
  const near = (binHz) => Math.abs(binHz - hz) < (6 * rate) / y.length;
  return powerDb(powerWhere(power, (binHz) => !near(binHz)) / powerWhere(power, near));
}

/** How far a 3 kHz tone swings, in dB, while 55 Hz comes and goes 6 dB over a ceiling of -1 dBTP. */
export function duckingDb(limit) {
  const gate = sine(1, 2, 4).map((x) => Math.max(0, Math.min(1, x)));
  const bursts = sine(55, 2, 1.78).map((x, n) => x * gate[n]);
  const [y] = limit(stereo(mix(bursts, sine(3000, 2, 0.1))));
  const frames = RATE / 20;
  const levels = signal(30, (at) => db(amplitudeAt(y.subarray((at + 5) * frames, (at + 6) * frames), 3000)));
  return Math.max(...levels) - Math.min(...levels);
}

/** Kick drums that start at full scale, two a second. */
export const kicks = (seconds, rate = RATE) =>
  signal(seconds * rate, (n) => {
    const t = (n / rate) % 0.5;
    return Math.exp(-t / 0.08) * Math.sin(2 * Math.PI * (45 * t + 3 * (1 - Math.exp(-t / 0.03))));
  });
