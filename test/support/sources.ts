// Made-up programme: a voice, a bass line, chords and drums, each as one signal.
import { bandpass } from './analysis.ts';
import { concat, mix, noise, random, RATE, scale, signal } from './signals.ts';

const TURN = 2 * Math.PI;
const VOWELS_HZ = [
  [700, 1200, 2500],
  [300, 2200, 2900],
  [500, 1700, 2400],
  [350, 800, 2300],
];

/** With raised-cosine ends of this length. */
const faded = (x, seconds) =>
  x.map(
    (sample, n) =>
      sample * Math.sin((Math.PI / 2) * Math.min(1, n / seconds / RATE, (x.length - n) / seconds / RATE)) ** 2,
  );

/** Syllables of about 200 ms. Each is a vowel whose pitch rises or falls by 8 to 20 % about `pitchHz`. */
export function voice(pitchHz, seconds, seed = 1) {
  const next = random(seed);
  const syllables = Array.from({ length: Math.ceil(seconds / 0.2) }, (_, index) => {
    const [length, slide] = [0.16 + 0.1 * next(), (0.08 + 0.12 * next()) * Math.sign(next() - 0.6)];
    const hz = pitchHz * (1 + 0.1 * next());
    const formants = (at) => VOWELS_HZ[index % 4].reduce((sum, peak) => sum + 2 / (1 + ((at - peak) / 90) ** 2), 1);
    const sizes = signal(3500 / hz, (k) => (0.04 * formants((k + 1) * hz)) / (k + 1));
    const vowel = signal(length * RATE, (n) => {
      const turns = (hz * n * (1 + slide * (n / (2 * length * RATE) - 0.5))) / RATE;
      return sizes.reduce((sum, size, k) => sum + size * Math.sin(TURN * (k + 1) * turns + k * k), 0);
    });
    return concat(faded(vowel, 0.04), new Float64Array(0.05 * RATE));
  });
  return concat(...syllables).subarray(0, seconds * RATE);
}

/** Half a second of each note. `sizes` are its harmonics' amplitudes, from the fundamental up. */
export const line = (notesHz, sizes = [0.2]) =>
  concat(
    ...notesHz.map((hz) =>
      faded(
        signal(RATE / 2, (n) =>
          sizes.reduce((sum, size, k) => sum + size * Math.sin((TURN * (k + 1) * hz * n) / RATE), 0),
        ),
        0.015,
      ),
    ),
  );

/** A held chord from 233 Hz up, out of tune with a bass on A, over a little noise. */
export const pad = (seconds, size = 0.02) =>
  mix(
    ...[233, 311, 370, 466, 587, 698, 932].map((hz) =>
      signal(seconds * RATE, (n) => size * Math.sin((TURN * hz * n) / RATE + hz)),
    ),
    scale(bandpass(noise(seconds, 1), 200, 4000), size),
  );

/** Two kicks a second: a sine that falls from 110 to 55 Hz. */
export const kicks = (seconds, size = 0.4) =>
  signal(seconds * RATE, (n) => {
    const t = (n / RATE) % 0.5;
    return size * Math.exp(-t / 0.07) * Math.sin(TURN * (55 * t + 1.4 * (1 - Math.exp(-t / 0.025))));
  });

/** Noise from 20 Hz up to `topHz`, at this RMS level. */
export function rumble(seconds, topHz, rms) {
  const x = bandpass(noise(seconds, 1, 5), 20, topHz, RATE, 24001);
  return scale(x, rms / Math.sqrt(x.reduce((sum, sample) => sum + sample * sample, 0) / x.length));
}
