// The demo's instruments. Each gives one note as a function of the seconds since its start.

export interface Note {
  readonly seconds: number;
  at(t: number): number;
}

const TURN = 2 * Math.PI;

const hzOf = (midiKey: number): number => 440 * 2 ** ((midiKey - 69) / 12);

const smoothStep = (x: number): number => (x >= 1 ? 1 : x * x * (3 - 2 * x));

/** A wave with smooth ends, so that no note clicks. */
const shaped = (seconds: number, attack: number, release: number, wave: (t: number) => number): Note => ({
  seconds,
  at: (t) => smoothStep(t / attack) * smoothStep((seconds - t) / release) * wave(t),
});

/** A sine that falls from 140 to 48 Hz. */
export const kick = (): Note =>
  shaped(0.32, 0.001, 0.1, (t) => Math.exp(-t / 0.09) * Math.sin(TURN * (48 * t + 2.3 * (1 - Math.exp(-t / 0.025)))));

/** Nearly a pure tone, so that a small loudspeaker loses nearly all of it. */
export function bass(key: number, seconds: number): Note {
  const omega = TURN * hzOf(key);
  return shaped(
    seconds,
    0.012,
    0.05,
    (t) => Math.exp(-t / 1.6) * (Math.sin(omega * t) + 0.08 * Math.sin(2 * omega * t)),
  );
}

/** An electric piano: a self-modulated sine whose index decays, and a short tine. */
export function piano(key: number, seconds: number, detuneCents: number): Note {
  const omega = TURN * hzOf(key + detuneCents / 100);
  return shaped(seconds, 0.004, 0.15, (t) => {
    const decay = Math.exp(-t / 1.1);
    const tine = t < 0.3 ? 0.06 * Math.exp(-t / 0.04) * Math.sin(7 * omega * t) : 0;
    return decay * Math.sin(omega * t + (0.5 + 1.5 * decay * decay) * Math.sin(omega * t)) + tine;
  });
}

/** A soft mallet on a bar, whose overtone lies two octaves up. */
export function mallet(key: number): Note {
  const omega = TURN * hzOf(key);
  return shaped(
    1.2,
    0.003,
    0.4,
    (t) => Math.exp(-t / 0.35) * (Math.sin(omega * t) + 0.25 * Math.exp(-t / 0.1) * Math.sin(4 * omega * t)),
  );
}

/** Noise as many sines between two frequencies, so that it is the same signal at every rate that has room for it. */
function hiss(lowHz: number, highHz: number, rateHz: number, seed: number): (t: number) => number {
  const count = 200;
  const scatter = (index: number): number => (Math.sqrt(2 + index + seed) * 1e4) % 1;
  const partials = Array.from({ length: count }, (_, index) => {
    const place = (index + scatter(index)) / count;
    const hz = lowHz + place * (highHz - lowHz);
    return { hz, phase: scatter(index + count), level: Math.sin(Math.PI * Math.sqrt(place)) / Math.sqrt(count) };
  }).filter(({ hz }) => hz < rateHz / 2);
  return (t) => partials.reduce((sum, { hz, phase, level }) => sum + level * Math.sin(TURN * (hz * t + phase)), 0);
}

export function hat(decaySeconds: number, rateHz: number, seed: number): Note {
  const noise = hiss(5500, 18000, rateHz, seed);
  return shaped(5 * decaySeconds, 0.0005, decaySeconds, (t) => Math.exp(-t / decaySeconds) * noise(t));
}

export function snare(rateHz: number): Note {
  const noise = hiss(900, 8000, rateHz, 500);
  return shaped(
    0.2,
    0.001,
    0.05,
    (t) => Math.exp(-t / 0.04) * (noise(t) + 0.4 * Math.exp(-t / 0.05) * Math.sin(TURN * 330 * t)),
  );
}
