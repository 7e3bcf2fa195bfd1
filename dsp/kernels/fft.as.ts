// Arrays hold f32 and are passed by address; real and imaginary parts lie in arrays of their own.

/** The first pass has a step of one value, and a pass that ends the transform has twiddle factors of 1. */
const enum Pass {
  First,
  Middle,
  Last,
}

function productRe(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return f32x4.sub(f32x4.mul(ar, br), f32x4.mul(ai, bi));
}

function productIm(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return f32x4.add(f32x4.mul(ar, bi), f32x4.mul(ai, br));
}

function reversed(at: usize): v128 {
  const v = v128.load(at);
  return f32x4.shuffle(v, v, 3, 2, 1, 0);
}

/** Stores four vectors `step` bytes apart or, in the first pass, interleaved. */
function storeFour(pass: Pass, at: usize, step: usize, a: v128, b: v128, c: v128, d: v128): void {
  if (pass !== Pass.First) {
    v128.store(at, a);
    v128.store(at + step, b);
    v128.store(at + 2 * step, c);
    v128.store(at + 3 * step, d);
    return;
  }
  const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(at, f32x4.shuffle(abLow, cdLow, 0, 1, 4, 5));
  v128.store(at, f32x4.shuffle(abLow, cdLow, 2, 3, 6, 7), 16);
  v128.store(at, f32x4.shuffle(abHigh, cdHigh, 0, 1, 4, 5), 32);
  v128.store(at, f32x4.shuffle(abHigh, cdHigh, 2, 3, 6, 7), 48);
}

/** One radix-4 pass of Stockham's algorithm from x to y. Each run of `step` bytes shares its twiddle factors. */
function radix4(
  pass: Pass,
  xr: usize,
  xi: usize,
  yr: usize,
  yi: usize,
  twiddles: usize,
  quarter: usize,
  step: usize,
): void {
  for (let at: usize = 0; at < quarter; at += 16, twiddles += 96) {
    const r = xr + at;
    const i = xi + at;
    const sumAcRe = f32x4.add(v128.load(r), v128.load(r + 2 * quarter));
    const sumAcIm = f32x4.add(v128.load(i), v128.load(i + 2 * quarter));
    const difAcRe = f32x4.sub(v128.load(r), v128.load(r + 2 * quarter));
    const difAcIm = f32x4.sub(v128.load(i), v128.load(i + 2 * quarter));
    const sumBdRe = f32x4.add(v128.load(r + quarter), v128.load(r + 3 * quarter));
    const sumBdIm = f32x4.add(v128.load(i + quarter), v128.load(i + 3 * quarter));
    const difBdRe = f32x4.sub(v128.load(r + quarter), v128.load(r + 3 * quarter));
    const difBdIm = f32x4.sub(v128.load(i + quarter), v128.load(i + 3 * quarter));
    const r1 = f32x4.add(difAcRe, difBdIm);
    const i1 = f32x4.sub(difAcIm, difBdRe);
    const r2 = f32x4.sub(sumAcRe, sumBdRe);
    const i2 = f32x4.sub(sumAcIm, sumBdIm);
    const r3 = f32x4.sub(difAcRe, difBdIm);
    const i3 = f32x4.add(difAcIm, difBdRe);
    if (pass === Pass.Last) {
      storeFour(pass, yr + at, step, f32x4.add(sumAcRe, sumBdRe), r1, r2, r3);
      storeFour(pass, yi + at, step, f32x4.add(sumAcIm, sumBdIm), i1, i2, i3);
      continue;
    }
    const within = pass === Pass.First ? 0 : at & (step - 1);
    const to = ((at - within) << 2) + within;
    storeFour(
      pass,
      yr + to,
      step,
      f32x4.add(sumAcRe, sumBdRe),
      productRe(r1, i1, v128.load(twiddles), v128.load(twiddles, 16)),
      productRe(r2, i2, v128.load(twiddles, 32), v128.load(twiddles, 48)),
      productRe(r3, i3, v128.load(twiddles, 64), v128.load(twiddles, 80)),
    );
    storeFour(
      pass,
      yi + to,
      step,
      f32x4.add(sumAcIm, sumBdIm),
      productIm(r1, i1, v128.load(twiddles), v128.load(twiddles, 16)),
      productIm(r2, i2, v128.load(twiddles, 32), v128.load(twiddles, 48)),
      productIm(r3, i3, v128.load(twiddles, 64), v128.load(twiddles, 80)),
    );
  }
}

function radix2(x: usize, y: usize, half: usize): void {
  for (let at: usize = 0; at < half; at += 16) {
    const a = v128.load(x + at);
    const b = v128.load(x + half + at);
    v128.store(y + at, f32x4.add(a, b));
    v128.store(y + half + at, f32x4.sub(a, b));
  }
}

/** The forward transform, in place. `size` is a power of two from 16 up; `work` holds 2 * size values. */
export function fft(re: usize, im: usize, work: usize, twiddles: usize, size: i32): void {
  const bytes = usize(size) << 2;
  let xr = re;
  let xi = im;
  let yr = work;
  let yi = work + bytes;
  let step: usize = 4;
  for (; step << 2 <= bytes; step <<= 2, twiddles += (bytes >> 2) * 6) {
    if (step === 4) inline.always(radix4(Pass.First, xr, xi, yr, yi, twiddles, bytes >> 2, step));
    else if (step << 2 < bytes) inline.always(radix4(Pass.Middle, xr, xi, yr, yi, twiddles, bytes >> 2, step));
    else inline.always(radix4(Pass.Last, xr, xi, yr, yi, twiddles, bytes >> 2, step));
    const freeRe = xr;
    const freeIm = xi;
    xr = yr;
    xi = yi;
    yr = freeRe;
    yi = freeIm;
  }
  if (step < bytes) {
    radix2(xr, re, step);
    radix2(xi, im, step);
  } else if (xr !== re) {
    memory.copy(re, xr, bytes);
    memory.copy(im, xi, bytes);
  }
}

/** Splits 2 * count values into the even and the odd ones. */
export function unzip(input: usize, even: usize, odd: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) << 2; at += 16) {
    const a = v128.load(input + 2 * at);
    const b = v128.load(input + 2 * at, 16);
    v128.store(even + at, f32x4.shuffle(a, b, 0, 2, 4, 6));
    v128.store(odd + at, f32x4.shuffle(a, b, 1, 3, 5, 7));
  }
}

/** The inverse of `unzip`. */
export function zip(even: usize, odd: usize, output: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) << 2; at += 16) {
    const a = v128.load(even + at);
    const b = v128.load(odd + at);
    v128.store(output + 2 * at, f32x4.shuffle(a, b, 0, 4, 1, 5));
    v128.store(output + 2 * at, f32x4.shuffle(a, b, 2, 6, 3, 7), 16);
  }
}

/**
 * y[k] = ((x[k] + x*[count - k]) + w[k] (x[k] - x*[count - k])) / divisor, which turns the spectrum of a real signal's
 * zipped halves into the signal's own spectrum, and back. x has count + 1 values.
 */
export function untangle(
  xr: usize,
  xi: usize,
  wr: usize,
  wi: usize,
  yr: usize,
  yi: usize,
  count: i32,
  divisor: i32,
): void {
  const bytes = usize(count) << 2;
  const scale = f32x4.splat(1 / f32(divisor));
  for (let at: usize = 0; at < bytes; at += 16) {
    const mirrorRe = reversed(xr + bytes - at - 12);
    const mirrorIm = reversed(xi + bytes - at - 12);
    const difRe = f32x4.sub(v128.load(xr + at), mirrorRe);
    const difIm = f32x4.add(v128.load(xi + at), mirrorIm);
    const turnedRe = productRe(difRe, difIm, v128.load(wr + at), v128.load(wi + at));
    const turnedIm = productIm(difRe, difIm, v128.load(wr + at), v128.load(wi + at));
    v128.store(yr + at, f32x4.mul(scale, f32x4.add(f32x4.add(v128.load(xr + at), mirrorRe), turnedRe)));
    v128.store(yi + at, f32x4.mul(scale, f32x4.add(f32x4.sub(v128.load(xi + at), mirrorIm), turnedIm)));
  }
}
