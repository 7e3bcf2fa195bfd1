// AssemblyScript. Arrays hold f32 and are passed by address. Counts are multiples of 4.

/** A quarter turn, and a series that gives sin(2 pi x) for |x| up to that, to within 1e-6. */
const WAVE = memory.data<f32>([0.25, 6.283164, -41.337142, 81.34077, -70.99343]);

/**
 * The sum of some oscillators over some frames. Each has five values: its phase in turns is p0 + p1 t + p2 t^2 and its
 * amplitude a0 + a1 t, where t is `times[n]`.
 */
export function bassOscillators(oscillators: usize, count: i32, times: usize, output: usize, frames: i32): void {
  const bytes = usize(frames) << 2;
  const quarter = v128.load32_splat(WAVE);
  const c1 = v128.load32_splat(WAVE, 4);
  const c3 = v128.load32_splat(WAVE, 8);
  const c5 = v128.load32_splat(WAVE, 12);
  const c7 = v128.load32_splat(WAVE, 16);
  for (let n: usize = 0; n < bytes; n += 16) v128.store(output + n, f32x4.splat(0));
  for (let at = oscillators; at < oscillators + usize(count) * 20; at += 20) {
    const p0 = v128.load32_splat(at);
    const p1 = v128.load32_splat(at, 4);
    const p2 = v128.load32_splat(at, 8);
    const a0 = v128.load32_splat(at, 12);
    const a1 = v128.load32_splat(at, 16);
    for (let n: usize = 0; n < bytes; n += 16) {
      const t = v128.load(times + n);
      const phase = f32x4.add(p0, f32x4.mul(t, f32x4.add(p1, f32x4.mul(t, p2))));
      const x = f32x4.sub(quarter, f32x4.abs(f32x4.sub(phase, f32x4.nearest(phase))));
      const x2 = f32x4.mul(x, x);
      const series = f32x4.add(c1, f32x4.mul(x2, f32x4.add(c3, f32x4.mul(x2, f32x4.add(c5, f32x4.mul(x2, c7))))));
      const scaled = f32x4.mul(x, f32x4.add(a0, f32x4.mul(t, a1)));
      v128.store(output + n, f32x4.add(v128.load(output + n), f32x4.mul(scaled, series)));
    }
  }
}

/** How strongly the claim at this address asks for four bins. */
function claimOn(claim: usize, bins: v128, widthSquared: v128): v128 {
  const apart = f32x4.sub(bins, v128.load32_splat(claim));
  return f32x4.div(v128.load32_splat(claim, 4), f32x4.add(widthSquared, f32x4.mul(apart, apart)));
}

function sumOfLanes(x: v128): f32 {
  const pairs = f32x4.add(x, f32x4.shuffle(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/**
 * Shares out a spectrum, which it overwrites, among claims of four values: a bin, a power, and room for the complex sum of the
 * claim's share. Each bin is split in proportion to power / (widthSquared + distance^2).
 */
export function bassShare(re: usize, im: usize, binCount: i32, claims: usize, count: i32, widthSquared: i32): void {
  const bytes = usize(binCount) << 2;
  const end = claims + (usize(count) << 4);
  const width = f32x4.splat(f32(widthSquared));
  const four = f32x4.splat(4);
  let bins = f32x4(0, 1, 2, 3);
  for (let n: usize = 0; n < bytes; n += 16) {
    let total = f32x4.splat(1e-28);
    for (let claim = claims; claim < end; claim += 16) total = f32x4.add(total, claimOn(claim, bins, width));
    v128.store(re + n, f32x4.div(v128.load(re + n), total));
    v128.store(im + n, f32x4.div(v128.load(im + n), total));
    bins = f32x4.add(bins, four);
  }
  for (let claim = claims; claim < end; claim += 16) {
    let sumRe = f32x4.splat(0);
    let sumIm = sumRe;
    bins = f32x4(0, 1, 2, 3);
    for (let n: usize = 0; n < bytes; n += 16) {
      const strength = claimOn(claim, bins, width);
      sumRe = f32x4.add(sumRe, f32x4.mul(strength, v128.load(re + n)));
      sumIm = f32x4.add(sumIm, f32x4.mul(strength, v128.load(im + n)));
      bins = f32x4.add(bins, four);
    }
    store<f32>(claim, sumOfLanes(sumRe), 8);
    store<f32>(claim, sumOfLanes(sumIm), 12);
  }
}
