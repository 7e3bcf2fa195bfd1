// Windows and windowed-sinc design. These allocate: they are for set-up.

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** The symmetric Kaiser window. */
export function kaiser(length: number, beta: number): Float64Array {
  const peak = besselI0(beta);
  const half = Math.max(length - 1, 1) / 2;
  return Float64Array.from(
    { length },
    (_, n) => besselI0(beta * Math.sqrt(1 - ((n - (length - 1) / 2) / half) ** 2)) / peak,
  );
}

/** The periodic Hann window, which overlaps to a constant. */
export const hann = (length: number): Float64Array =>
  Float64Array.from({ length }, (_, n) => 0.5 - 0.5 * Math.cos((2 * Math.PI * n) / length));

export const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** A linear-phase low-pass with a gain of 1 at 0 Hz and of 0.5 at `cutoff`, a fraction of the sample rate. */
export function lowpassTaps(length: number, cutoff: number, beta: number): Float64Array {
  const taps = kaiser(length, beta).map(
    (weight, n) => weight * sinc(2 * Math.min(cutoff, 0.5) * (n - (length - 1) / 2)),
  );
  const sum = taps.reduce((total, tap) => total + tap);
  return taps.map((tap) => tap / sum);
}
