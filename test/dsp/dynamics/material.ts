// What is hard for a limiter and for protection, and how to judge what they make of it.
import { ExcursionMeter } from '../../../dsp/meters/excursion.ts';
import { powerDb, powerWhere, spectrum } from '../../support/analysis.ts';
import { concat, mix, noise, random, RATE, signal, sine } from '../../support/signals.ts';

/** Stereo sounds by name, each of 1.2 s with silence at both ends. */
export function hardSounds(rate, seed = 1) {
  const next = random(seed);
  const burst = (at) => signal(rate, (n) => ((n / rate) % 0.2 < 0.02 ? at(n, Math.floor((5 * n) / rate)) : 0));
  const clip = (x) => x.map((sample) => Math.max(-1, Math.min(1, sample)));
  const makers = {
    'white noise': (channel) => noise(1, 0.3, seed + channel, rate),
    'clipped mix': (channel) =>
      clip(mix(sine(55, 1, 2, rate), sine(1210, 1, 1, rate), noise(1, 0.3, seed + channel, rate))),
    'bursts of binary noise': () => burst(() => Math.sign(next() - 0.5)),
    'bursts near Nyquist': (channel) =>
      burst((n, index) => Math.sin(Math.PI * (0.99 - 0.04 * index) * n + channel + seed)),
    'sweep to Nyquist': (channel) => signal(rate, (n) => Math.sin((Math.PI * n * n) / (2 * rate) + channel)),
    'clicks on a tone': () => sine(rate / 4.1, 1, 0.05, rate).map((x) => x + (next() < 8 / rate ? 1 : 0)),
    'swelling noise': (channel) =>
      noise(1, 1, seed + channel, rate).map((x, n) => x * 1000 ** ((((4 * n) / rate) % 1) - 1)),
  };
  const rest = new Float64Array(Math.ceil(rate / 10));
  return Object.entries(makers).map(([name, make]) => ({
    name,
    sound: [0, 1].map((channel) => concat(rest, make(channel), rest)),
  }));
}

/** All but the tone, against the tone, in dB. */
export function distortionDb(y, hz, rate = RATE) {
  const power = spectrum(y, rate);
  const near = (binHz) => Math.abs(binHz - hz) < (6 * rate) / y.length;
  return powerDb(powerWhere(power, (binHz) => !near(binHz)) / powerWhere(power, near));
}

/** Kick drums that start at full scale, two a second. */
export const kicks = (seconds, rate = RATE) =>
  signal(seconds * rate, (n) => {
    const t = (n / rate) % 0.5;
    return Math.exp(-t / 0.08) * Math.sin(2 * Math.PI * (45 * t + 3 * (1 - Math.exp(-t / 0.03))));
  });

/** The cone's largest travel, as a multiple of its rated travel. */
export function travel(sound, loudspeaker, rate = RATE) {
  const meter = new ExcursionMeter({ rateHz: rate, channels: sound.length }, { loudspeaker });
  meter.process(sound);
  return meter.peak;
}
