// Vector loops over `Floats`. Lengths are rounded up to 4.
import { Floats } from './arrays.as.ts';
import { clearBytes, copyBytes } from './doubles.as.ts';

const USABLE_FLOATS = memory.data<f32>([1e-20, 1e30]);

/** Four doubles as floats. */
export function demoted(first: v128, second: v128): v128 {
  return f32x4.shuffle(f32x4.demote_f64x2_zero(first), f32x4.demote_f64x2_zero(second), 0, 1, 4, 5);
}

/** The two floats at this address, as doubles. */
export function promoted(floats: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(floats));
}

/** Sets to zero what is far too small to hear, before it can turn denormal. */
export function flushedFloats(x: v128): v128 {
  return v128.andnot(x, f32x4.lt(f32x4.abs(x), v128.load32_splat(USABLE_FLOATS)));
}

export function sumOfLanes(x: v128): f32 {
  const pairs = f32x4.add(x, f32x4.shuffle(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function largestLane(x: v128): f32 {
  const pairs = f32x4.pmax(x, f32x4.shuffle(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}

/** Converts `count` doubles. NaN, infinity and what is near either end of f32's range become 0. */
export function demote(doubles: usize, floats: usize, count: i32): void {
  const least = v128.load32_splat(USABLE_FLOATS);
  const most = v128.load32_splat(USABLE_FLOATS, 4);
  for (const end = floats + (count << 2); floats < end; floats += 16, doubles += 32) {
    const samples = demoted(v128.load(doubles), v128.load(doubles, 16));
    const size = f32x4.abs(samples);
    v128.store(floats, v128.and(samples, v128.and(f32x4.gt(size, least), f32x4.lt(size, most))));
  }
}

export function toFloats(input: Float64Array, output: Floats): void {
  demote(input.dataStart, output.dataStart, input.length);
}

export function toDoubles(input: Floats, output: Float64Array): void {
  for (let from = input.dataStart, to = output.dataStart, end = to + output.byteLength; to < end; from += 8, to += 16)
    v128.store(to, promoted(from));
}

/** Costs less than `Floats.clear` on a short array. */
export function clearFloats(values: Floats): void {
  clearBytes(values.dataStart, values.length << 2);
}

/** Drops the first `by` values, and moves the `count` after them to the start. */
export function slide(values: Floats, by: i32, count: i32): void {
  copyBytes(values.addressOf(by), values.dataStart, count << 2);
}

/** The largest magnitude among the samples. */
export function peakOfFloats(samples: Floats): f64 {
  let peak = f32x4.splat(0);
  for (let at = samples.dataStart, end = samples.addressOf(samples.length); at < end; at += 16)
    peak = f32x4.pmax(peak, f32x4.abs(v128.load(at)));
  return largestLane(peak);
}

/** output = input * weights, for the length of the weights. */
export function weigh(input: Floats, weights: Floats, output: Floats): void {
  const x = input.dataStart;
  const w = weights.dataStart;
  const y = output.dataStart;
  for (let at: usize = 0, bytes = usize(weights.length) << 2; at < bytes; at += 16)
    v128.store(y + at, f32x4.mul(v128.load(x + at), v128.load(w + at)));
}

/** sum += input * weights. */
export function addWeighed(input: Floats, weights: Floats, sum: Floats): void {
  const x = input.dataStart;
  const w = weights.dataStart;
  const y = sum.dataStart;
  for (let at: usize = 0, bytes = usize(sum.length) << 2; at < bytes; at += 16)
    v128.store(y + at, f32x4.add(v128.load(y + at), f32x4.mul(v128.load(x + at), v128.load(w + at))));
}

/** sum += re^2 + im^2. */
export function addPowers(re: Floats, im: Floats, sum: Floats): void {
  const x = re.dataStart;
  const y = im.dataStart;
  const to = sum.dataStart;
  for (let at: usize = 0, bytes = usize(sum.length) << 2; at < bytes; at += 16) {
    const a = v128.load(x + at);
    const b = v128.load(y + at);
    v128.store(to + at, f32x4.add(f32x4.add(v128.load(to + at), f32x4.mul(a, a)), f32x4.mul(b, b)));
  }
}

/** The sum of the values from `first` up to, but without, `end`. */
export function sumBetween(values: Floats, first: i32, end: i32): f64 {
  let sum = 0.0;
  for (let n = first; n < end; n++) sum += values[n];
  return sum;
}
