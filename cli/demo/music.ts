// Eight bars in A minor, made to show what a small loudspeaker loses: the bass and the drums start alone. No Node and no DOM.
import { bass, hat, kick, mallet, piano, snare, type Note } from './instruments.ts';

export const DEMO_RATE_HZ = 48000;

/** 100 beats a minute. A step is a sixteenth note. */
const STEP_SECONDS = 0.15;
const STEPS_PER_BAR = 16;
/** How late every second step is, in steps. */
const SWING = 0.14;
const PEAK = 10 ** (-6 / 20);

/** MIDI keys: the root, the bass note that leads to the next bar, the chord, and the tune as [step, key]. */
// prettier-ignore
const BARS = [
  { root: 33, lead: 31, chord: [], tune: [] },
  { root: 29, lead: 31, chord: [], tune: [] },
  { root: 36, lead: 33, chord: [59, 62, 64, 67], tune: [[0, 76], [6, 79], [12, 76]] }, // Cmaj9
  { root: 31, lead: 35, chord: [59, 62, 67, 69], tune: [[0, 74]] }, // Gadd9
  { root: 33, lead: 36, chord: [60, 64, 67, 71], tune: [[4, 76], [6, 79], [8, 81], [14, 84]] }, // Am9
  { root: 38, lead: 33, chord: [60, 64, 65, 69], tune: [[0, 81], [10, 79], [12, 77]] }, // Dm9
  { root: 29, lead: 33, chord: [60, 64, 67, 69], tune: [[0, 76], [6, 72], [12, 74]] }, // Fmaj9
  { root: 31, lead: 28, chord: [59, 62, 64, 67], tune: [[0, 71]] }, // G6
];

/** 19.2 s of stereo music with its peak at -6 dBFS. What rings on past the end sounds at the start, so it loops. */
export function demoMusic(rateHz = DEMO_RATE_HZ): Float64Array[] {
  const frames = Math.round(BARS.length * STEPS_PER_BAR * STEP_SECONDS * rateHz);
  const sound = [new Float64Array(frames), new Float64Array(frames)];
  const sample = (note: Note): Float64Array =>
    new Float64Array(Math.floor(note.seconds * rateHz)).map((_, n) => note.at(n / rateHz));
  const drums = { kick: sample(kick()), snare: sample(snare(rateHz)), open: sample(hat(0.06, rateHz, 0)) };
  const hats = [1000, 2000, 3000].map((seed) => sample(hat(0.016, rateHz, seed)));

  BARS.forEach(({ root, lead, chord, tune }, bar) => {
    /** `pan` runs from -1 (left) to 1. */
    const play = (samples: Float64Array, step: number, level: number, pan = 0): void => {
      const start = Math.round((bar * STEPS_PER_BAR + step + (step % 2) * SWING) * STEP_SECONDS * rateHz);
      sound.forEach((output, channel) => {
        const gain = level * Math.cos((Math.PI / 4) * (1 + (channel === 0 ? pan : -pan)));
        for (let n = 0; n < samples.length; n++) output[(start + n) % frames] += gain * samples[n];
      });
    };

    for (const step of bar % 2 ? [0, 7, 10] : [0, 10]) play(drums.kick, step, step === 7 ? 0.25 : 0.4);
    for (const step of [4, 12]) play(drums.snare, step, 0.3, -0.1);
    for (const step of [0, 2, 4, 6, 7, 8, 10, 12])
      play(hats[step % 3], step, step % 4 ? 0.1 : 0.16, step % 4 ? -0.6 : 0.6);
    play(bar % 2 ? drums.open : hats[0], 14, 0.1, -0.6);

    for (const [step, steps, key] of [
      [0, 5, root],
      [6, 2, root],
      [8, 2, root + 12],
      [11, 3, root + 7],
      [14, 2, lead],
    ])
      play(sample(bass(key, steps * STEP_SECONDS)), step, 0.21);

    chord.forEach((key, voice) => {
      const side = voice % 2 ? 1 : -1;
      const strum = 0.06 * voice;
      play(sample(piano(key, 6.5 * STEP_SECONDS, 3 * side)), strum, 0.1, 0.6 * side);
      play(sample(piano(key, 10 * STEP_SECONDS, -3 * side)), 6 + strum, 0.085, -0.6 * side);
    });

    for (const [step, key] of tune) {
      const note = sample(mallet(key));
      play(note, step, 0.2);
      play(note, step + 3, 0.055, -0.9);
      play(note, step + 6, 0.02, 0.9);
    }
  });

  const peak = Math.max(...sound.map((samples) => samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0)));
  return sound.map((samples) => samples.map((x) => (x * PEAK) / peak));
}
