// AssemblyScript. Arrays are passed by address. A spectrum holds f32, and the others f64.

/**
 * powers[n] = (re[n]^2 + im[n]^2) * `scale`, and below[n + 1] is the sum of those up to n. `count` is rounded up to 2.
 */
export function sumPowers(re: usize, im: usize, scale: usize, powers: usize, below: usize, count: i32): void {
  const factor = v128.load64_splat(scale);
  let sum = 0.0;
  for (let at: usize = 0; at < usize(count) << 3; at += 16) {
    const a = f64x2.promote_low_f32x4(v128.load64_zero(re + (at >> 1)));
    const b = f64x2.promote_low_f32x4(v128.load64_zero(im + (at >> 1)));
    const power = f64x2.mul(factor, f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)));
    v128.store(powers + at, power);
    store<f64>(below + at, (sum += f64x2.extract_lane(power, 0)), 8);
    store<f64>(below + at, (sum += f64x2.extract_lane(power, 1)), 16);
  }
}

/** averages[n] += step (values[n] + floor - averages[n]). `terms` holds the step and the floor. `count` is rounded up to 2. */
export function followValues(values: usize, terms: usize, averages: usize, count: i32): void {
  const step = v128.load64_splat(terms);
  const floor = v128.load64_splat(terms, 8);
  for (let at: usize = 0; at < usize(count) << 3; at += 16) {
    const average = v128.load(averages + at);
    const change = f64x2.sub(f64x2.add(v128.load(values + at), floor), average);
    v128.store(averages + at, f64x2.add(average, f64x2.mul(step, change)));
  }
}
