// Measurements in double precision that share no code with the DSP core.

import { RATE, signal } from './signals.ts';

export const powerDb = (power) => 10 * Math.log10(Math.max(power, 1e-30));
export const db = (amplitude) => powerDb(amplitude ** 2);
export function peak(x) {
  let most = 0;
  for (let n = 0; n < x.length; n++) most = Math.max(most, Math.abs(x[n]));
  return most;
}
export const energy = (x) => x.reduce((sum, sample) => sum + sample * sample, 0);
export const rmsDb = (x) => powerDb(energy(x) / x.length);
export const median = (values) => {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

/** Remembers the last few tables that `make` gave, by their length. */
function cached(make) {
  const tables = new Map();
  return (length) => {
    if (tables.size > 8) tables.clear();
    if (!tables.has(length)) tables.set(length, make(length));
    return tables.get(length);
  };
}

const twiddles = cached((size) => [
  signal(size / 2, (k) => Math.cos((2 * Math.PI * k) / size)),
  signal(size / 2, (k) => -Math.sin((2 * Math.PI * k) / size)),
]);

function swap(x, i, j) {
  const held = x[i];
  x[i] = x[j];
  x[j] = held;
}

/** The complex FFT in place; the length is a power of two. Swap the arrays for the unscaled inverse. */
export function fft(re, im) {
  const size = re.length;
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i >= j) continue;
    swap(re, i, j);
    swap(im, i, j);
  }
  const [cos, sin] = twiddles(size);
  for (let half = 1; half < size; half *= 2) {
    for (let start = 0, step = size / half / 2; start < size; start += 2 * half) {
      for (let a = start, b = a + half, k = 0; a < start + half; a++, b++, k += step) {
        const turnedRe = re[b] * cos[k] - im[b] * sin[k];
        const turnedIm = re[b] * sin[k] + im[b] * cos[k];
        re[b] = re[a] - turnedRe;
        im[b] = im[a] - turnedIm;
        re[a] += turnedRe;
        im[a] += turnedIm;
      }
    }
  }
}

/** The spectrum of x, padded with zeros to the power of two at or above `frames`. */
export function transform(x, frames = x.length) {
  const re = new Float64Array(2 ** Math.ceil(Math.log2(frames)));
  const im = new Float64Array(re.length);
  re.set(x);
  fft(re, im);
  return { re, im };
}

const blackmanHarris = cached((length) =>
  signal(length, (n) => {
    const angle = (2 * Math.PI * n) / (length - 1);
    return 0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle);
  }),
);

/** The windowed power spectrum, scaled so that the bins add up to the mean square. */
export function spectrum(x, rate = RATE) {
  const window = blackmanHarris(x.length);
  const { re, im } = transform(x.map((sample, n) => sample * window[n]));
  const unit = 2 / (re.length * energy(window));
  const hz = signal(re.length / 2 + 1, (k) => (k * rate) / re.length);
  return { hz, power: hz.map((_, k) => unit * (re[k] ** 2 + im[k] ** 2)) };
}

/** The power of a spectrum at the frequencies that `wanted` accepts. */
export const powerWhere = ({ hz, power }, wanted) =>
  power.reduce((sum, bin, k) => (wanted(hz[k]) ? sum + bin : sum), 0);

/** The Fourier transform of x at one frequency: the frequency response, if x is an impulse response. */
export function responseAt(x, hz, rate = RATE) {
  let [re, im] = [0, 0];
  for (let n = 0; n < x.length; n++) {
    re += x[n] * Math.cos((2 * Math.PI * hz * n) / rate);
    im -= x[n] * Math.sin((2 * Math.PI * hz * n) / rate);
  }
  return { re, im, gain: Math.hypot(re, im), phase: Math.atan2(im, re) };
}

/** The peak amplitude of the steady tone at `hz`. */
export function amplitudeAt(x, hz, rate = RATE) {
  const window = blackmanHarris(x.length);
  return (
    (2 *
      responseAt(
        x.map((sample, n) => sample * window[n]),
        hz,
        rate,
      ).gain) /
    window.reduce((sum, weight) => sum + weight)
  );
}

/** The full linear convolution. */
export function convolve(x, y) {
  const frames = x.length + y.length - 1;
  if (y.length < 128) {
    const sum = new Float64Array(frames);
    for (let k = 0; k < y.length; k++) for (let n = 0, tap = y[k]; n < x.length; n++) sum[n + k] += tap * x[n];
    return sum;
  }
  const [a, b] = [transform(x, frames), transform(y, frames)];
  const re = a.re.map((value, k) => value * b.re[k] - a.im[k] * b.im[k]);
  const im = a.re.map((value, k) => value * b.im[k] + a.im[k] * b.re[k]);
  fft(im, re);
  return re.subarray(0, frames).map((value) => value / re.length);
}

/** A zero-phase band-pass, whose edges are about 8 * rate / taps wide. */
export function bandpass(x, lowHz, highHz, rate = RATE, taps = 2401) {
  const half = (taps - 1) / 2;
  const lowpass = (hz, n) => (n === 0 ? (2 * hz) / rate : Math.sin((2 * Math.PI * hz * n) / rate) / (Math.PI * n));
  const filter = blackmanHarris(taps).map(
    (weight, n) => weight * (lowpass(highHz, n - half) - lowpass(lowHz, n - half)),
  );
  return convolve(x, filter).subarray(half, half + x.length);
}

/** The frames by which y lags x, where they are most alike. */
export function lag(x, y) {
  const likeness = convolve(y, x.toReversed()).map(Math.abs);
  return likeness.indexOf(peak(likeness)) - (x.length - 1);
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
