// AssemblyScript. Arrays hold f32 and are passed by address. Counts are rounded up to 4.

/** output = input * weights. */
export function weighValues(input: usize, weights: usize, output: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) << 2; at += 16) {
    v128.store(output + at, f32x4.mul(v128.load(input + at), v128.load(weights + at)));
  }
}

/** sum += input * weights. */
export function addWeighedValues(input: usize, weights: usize, sum: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) << 2; at += 16) {
    v128.store(sum + at, f32x4.add(v128.load(sum + at), f32x4.mul(v128.load(input + at), v128.load(weights + at))));
  }
}

const MIN_POWER = memory.data<f32>([1e-24]);

/** Multiplies a complex signal by another's phase: z = z * by / |by|. The two may be the same. */
export function turnByPhase(re: usize, im: usize, byRe: usize, byIm: usize, count: i32): void {
  const least = v128.load32_splat(MIN_POWER);
  for (let at: usize = 0; at < usize(count) << 2; at += 16) {
    const a = v128.load(re + at);
    const b = v128.load(im + at);
    const c = v128.load(byRe + at);
    const d = v128.load(byIm + at);
    const power = f32x4.add(f32x4.add(f32x4.mul(c, c), f32x4.mul(d, d)), least);
    const size = f32x4.sqrt(power);
    v128.store(re + at, f32x4.div(f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d)), size));
    v128.store(im + at, f32x4.div(f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c)), size));
  }
}

/** output = left + j right, which keeps audio from any direction, also in opposite phase. */
export function addInQuadrature(
  leftRe: usize,
  leftIm: usize,
  rightRe: usize,
  rightIm: usize,
  re: usize,
  im: usize,
  count: i32,
): void {
  for (let at: usize = 0; at < usize(count) << 2; at += 16) {
    v128.store(re + at, f32x4.sub(v128.load(leftRe + at), v128.load(rightIm + at)));
    v128.store(im + at, f32x4.add(v128.load(leftIm + at), v128.load(rightRe + at)));
  }
}
