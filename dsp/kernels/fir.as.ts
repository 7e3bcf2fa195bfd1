// Arrays hold f32 and are passed by address. Taps run from the oldest input to the newest.

/** output[n] = sum of taps[k] * input[n + k], for n below `count` rounded up to 16. */
export function correlate(input: usize, taps: usize, tapCount: i32, output: usize, count: i32): void {
  let first: usize = 0;
  let tapBytes = usize(tapCount) << 2;
  // Zeros at either end of the taps cost nothing.
  while (tapBytes > 0 && load<f32>(taps + tapBytes - 4) === 0) tapBytes -= 4;
  while (first < tapBytes && load<f32>(taps + first) === 0) first += 4;
  for (let n: usize = 0; n < usize(count) << 2; n += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    // Taps that are four apart share three of their four vectors of input, so they are taken in that order.
    for (let start = first; start < min(first + 16, tapBytes); start += 4) {
      const from = input + n;
      let forA = v128.load(from + start);
      let forB = v128.load(from + start, 16);
      let forC = v128.load(from + start, 32);
      for (let k = start; k < tapBytes; k += 16) {
        const tap = v128.load32_splat(taps + k);
        const forD = v128.load(from + k, 48);
        a = f32x4.add(a, f32x4.mul(tap, forA));
        b = f32x4.add(b, f32x4.mul(tap, forB));
        c = f32x4.add(c, f32x4.mul(tap, forC));
        d = f32x4.add(d, f32x4.mul(tap, forD));
        forA = forB;
        forB = forC;
        forC = forD;
      }
    }
    v128.store(output + n, a);
    v128.store(output + n, b, 16);
    v128.store(output + n, c, 32);
    v128.store(output + n, d, 48);
  }
}

/** output[n] = sum of taps[k] * input[n * stride + k]. `tapCount` is a multiple of 8. */
export function correlateStrided(
  input: usize,
  taps: usize,
  tapCount: i32,
  output: usize,
  count: i32,
  stride: i32,
): void {
  const tapBytes = usize(tapCount) << 2;
  for (let n = 0; n < count; n++) {
    const start = input + (usize(n * stride) << 2);
    let a = f32x4.splat(0);
    let b = a;
    for (let k: usize = 0; k < tapBytes; k += 32) {
      a = f32x4.add(a, f32x4.mul(v128.load(taps + k), v128.load(start + k)));
      b = f32x4.add(b, f32x4.mul(v128.load(taps + k, 16), v128.load(start + k, 16)));
    }
    a = f32x4.add(a, b);
    a = f32x4.add(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
    store<f32>(output + (usize(n) << 2), f32x4.extract_lane(a, 0) + f32x4.extract_lane(a, 1));
  }
}

/** output[n * stride] = input[n]. */
export function scatter(input: usize, output: usize, count: i32, stride: i32): void {
  for (let n = 0; n < count; n++) store<f32>(output + (usize(n * stride) << 2), load<f32>(input + (usize(n) << 2)));
}
