// Arrays hold f32 and are passed by address; counts are multiples of 4.

/** a x + b. */
function affine(x: v128, a: v128, b: f32): v128 {
  return f32x4.add(f32x4.mul(a, x), f32x4.splat(b));
}

/** output[n] = ln(input[n]) / 2, for positive input, by the series for artanh (Abramowitz and Stegun 4.1.27). */
export function halfLog(input: usize, output: usize, count: i32): void {
  const one = f32x4.splat(1);
  for (let n: usize = 0; n < usize(count) << 2; n += 16) {
    const bits = v128.load(input + n);
    // Counting octaves from the bits of sqrt(1/2) leaves a mantissa between that and sqrt(2).
    const octaves = i32x4.shr_s(i32x4.sub(bits, i32x4.splat(0x3f3504f3)), 23);
    const mantissa = i32x4.sub(bits, i32x4.shl(octaves, 23));
    const z = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
    const zz = f32x4.mul(z, z);
    const series = affine(zz, affine(zz, affine(zz, f32x4.splat(1.0 / 7), 1.0 / 5), 1.0 / 3), 1);
    const whole = f32x4.mul(f32x4.convert_i32x4_s(octaves), f32x4.splat(Mathf.LN2 / 2));
    v128.store(output + n, f32x4.add(whole, f32x4.mul(z, series)));
  }
}

/** output[n] = amplitude[n] cos(2 pi turns[n]), by the sine's Taylor series within a quarter turn of its zero. */
export function cosineWave(amplitude: usize, turns: usize, output: usize, count: i32): void {
  for (let n: usize = 0; n < usize(count) << 2; n += 16) {
    const phase = v128.load(turns + n);
    const fromPeak = f32x4.abs(f32x4.sub(phase, f32x4.nearest(phase)));
    const x = affine(fromPeak, f32x4.splat(-2 * Mathf.PI), Mathf.PI / 2);
    const xx = f32x4.mul(x, x);
    let series = affine(xx, f32x4.splat(-1.0 / 39916800), 1.0 / 362880);
    series = affine(xx, affine(xx, series, -1.0 / 5040), 1.0 / 120);
    series = affine(xx, affine(xx, series, -1.0 / 6), 1);
    v128.store(output + n, f32x4.mul(v128.load(amplitude + n), f32x4.mul(x, series)));
  }
}

/** sums[lag] += the sum of (input[n] - input[n + lag])^2 for n below `frames`, for each lag below `count`. */
export function addSquaredDifferences(input: usize, frames: i32, sums: usize, count: i32): void {
  for (let lag: usize = 0; lag < usize(count) << 2; lag += 16) {
    let sum = v128.load(sums + lag);
    for (let at = input; at < input + (usize(frames) << 2); at += 4) {
      const difference = f32x4.sub(v128.load32_splat(at), v128.load(at + lag));
      sum = f32x4.add(sum, f32x4.mul(difference, difference));
    }
    v128.store(sums + lag, sum);
  }
}
