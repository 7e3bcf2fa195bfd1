// Test signals. A signal is a Float64Array; a sound is an array of signals, one for each channel.

export const RATE = 48000;

export function signal(frames, at) {
  const x = new Float64Array(Math.max(0, Math.round(frames)));
  for (let n = 0; n < x.length; n++) x[n] = at(n);
  return x;
}

export const sine = (hz, seconds, peak = 0.5, rate = RATE) =>
  signal(seconds * rate, (n) => peak * Math.sin((2 * Math.PI * hz * n) / rate));

/** Repeatable random numbers from 0 up to 1 (mulberry32). */
export function random(seed) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), seed | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** White Gaussian noise. */
export function noise(seconds, rms = 0.1, seed = 1, rate = RATE) {
  const next = random(seed);
  return signal(seconds * rate, () => rms * Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next()));
}

export const impulse = (frames, at = 0) => signal(frames, (n) => Number(n === at));
export const mix = (...signals) => signals[0].map((_, n) => signals.reduce((sum, x) => sum + x[n], 0));
export const scale = (x, gain) => x.map((sample) => sample * gain);
export const minus = (x, y) => x.map((sample, n) => sample - y[n]);
export const stereo = (x) => [x, x.slice()];

export function concat(...signals) {
  const whole = new Float64Array(signals.reduce((sum, x) => sum + x.length, 0));
  signals.reduce((at, x) => (whole.set(x, at), at + x.length), 0);
  return whole;
}
