// Windows and windowed-sinc design. These allocate: they are for set-up. Portable: see docs/dsp.md.

function besselI0(x: number): number {
  let sum = 1.0;
  for (let k = 1, term = 1.0; term > 1e-17 * sum; k++) {
    const ratio = x / (2 * k);
    term *= ratio * ratio;
    sum += term;
  }
  return sum;
}

/** The symmetric Kaiser window. */
export function kaiser(length: i32, beta: number): Float64Array {
  const peak = besselI0(beta);
  const half = Math.max(length - 1, 1) / 2;
  const window = new Float64Array(length);
  for (let n = 0; n < length; n++) {
    const place = (n - 0.5 * (length - 1)) / half;
    window[n] = besselI0(beta * Math.sqrt(1 - place * place)) / peak;
  }
  return window;
}

/** The periodic Hann window, which overlaps to a constant. */
export function hann(length: i32): Float64Array {
  const window = new Float64Array(length);
  for (let n = 0; n < length; n++) window[n] = 0.5 - 0.5 * Math.cos((2 * Math.PI * n) / length);
  return window;
}

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** Scales the values, in place, so that they add up to 1. */
export function normalised(values: Float64Array): Float64Array {
  let sum = 0.0;
  for (let n = 0; n < values.length; n++) sum += values[n];
  for (let n = 0; n < values.length; n++) values[n] /= sum;
  return values;
}

/** A linear-phase low-pass with a gain of 1 at 0 Hz and of 0.5 at `cutoff`, a fraction of the sample rate. */
export function lowpassTaps(length: i32, cutoff: number, beta: number): Float64Array {
  const taps = kaiser(length, beta);
  for (let n = 0; n < length; n++) taps[n] *= sinc(2 * Math.min(cutoff, 0.5) * (n - 0.5 * (length - 1)));
  return normalised(taps);
}
