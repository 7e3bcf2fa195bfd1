// Vector loops over arrays from `doubles`. Each goes by the length of the array that it writes, rounded up to 2.
import { Block } from './arrays.as.ts';
import { larger, total } from './stereo.as.ts';

// V8 builds a constant vector anew wherever it is used, even in a loop. One that is loaded stays in its register.
const USABLE_SAMPLES = memory.data<f64>([1e-30, Infinity, -1000, 1000]);
export const HALF = memory.data<f64>([0.5]);

/** Costs less than `memory.copy` on a short array. The two may overlap if `to` is the earlier. `bytes` is rounded up to 16. */
export function copyBytes(from: usize, to: usize, bytes: i32): void {
  for (let at: usize = 0; at < usize(bytes); at += 16) v128.store(to + at, v128.load(from + at));
}

/** `bytes` is rounded up to 16. */
export function clearBytes(array: usize, bytes: i32): void {
  for (let at: usize = 0; at < usize(bytes); at += 16) v128.store(array + at, i32x4.splat(0));
}

export function copy(from: Float64Array, to: Float64Array): void {
  copyBytes(from.dataStart, to.dataStart, to.byteLength);
}

export function copyBlock(from: Block, to: Block): void {
  for (let channel = 0; channel < to.length; channel++) copy(from[channel], to[channel]);
}

export function clear(values: Float64Array): void {
  clearBytes(values.dataStart, values.byteLength);
}

export function clearBlock(block: Block): void {
  for (let channel = 0; channel < block.length; channel++) clear(block[channel]);
}

/** Swaps exactly `count` values at two addresses. */
export function swap(a: usize, b: usize, count: i32): void {
  const pairBytes = usize(count & ~1) << 3;
  for (let at: usize = 0; at < pairBytes; at += 16) {
    const held = v128.load(a + at);
    v128.store(a + at, v128.load(b + at));
    v128.store(b + at, held);
  }
  if (count & 1) {
    const last = load<f64>(a + pairBytes);
    store<f64>(a + pairBytes, load<f64>(b + pairBytes));
    store<f64>(b + pairBytes, last);
  }
}

/** Holds samples within +-60 dBFS. NaN and infinity become silence, as does all under -600 dBFS, which keeps denormals out. */
export function sanitise(samples: Float64Array): void {
  const quietest = v128.load64_splat(USABLE_SAMPLES);
  const infinity = v128.load64_splat(USABLE_SAMPLES, 8);
  const lowest = v128.load64_splat(USABLE_SAMPLES, 16);
  const loudest = v128.load64_splat(USABLE_SAMPLES, 24);
  for (let at = samples.dataStart, end = at + samples.byteLength; at < end; at += 16) {
    const x = v128.load(at);
    const usable = v128.and(f64x2.ge(f64x2.abs(x), quietest), f64x2.lt(f64x2.abs(x), infinity));
    v128.store(at, v128.and(f64x2.pmin(loudest, f64x2.pmax(lowest, x)), usable));
  }
}

/** sum += input. */
export function add(input: Float64Array, sum: Float64Array): void {
  for (let from = input.dataStart, to = sum.dataStart, end = to + sum.byteLength; to < end; from += 16, to += 16)
    v128.store(to, f64x2.add(v128.load(to), v128.load(from)));
}

/** rest -= input. */
export function subtract(input: Float64Array, rest: Float64Array): void {
  for (let from = input.dataStart, to = rest.dataStart, end = to + rest.byteLength; to < end; from += 16, to += 16)
    v128.store(to, f64x2.sub(v128.load(to), v128.load(from)));
}

/** output = input / 2. The two may be the same. */
export function halve(input: Float64Array, output: Float64Array): void {
  const half = v128.load64_splat(HALF);
  for (let from = input.dataStart, to = output.dataStart, end = to + output.byteLength; to < end; from += 16, to += 16)
    v128.store(to, f64x2.mul(half, v128.load(from)));
}

/** The largest magnitude among the samples. */
export function peakOf(samples: Float64Array): f64 {
  let peak = f64x2.splat(0);
  for (let at = samples.dataStart, end = at + samples.byteLength; at < end; at += 16)
    peak = f64x2.pmax(peak, f64x2.abs(v128.load(at)));
  return larger(peak);
}

export function peakOfBlock(block: Block): f64 {
  let peak = 0.0;
  for (let channel = 0; channel < block.length; channel++) peak = max(peak, peakOf(block[channel]));
  return peak;
}

export function sumOf(samples: Float64Array): f64 {
  let sum = f64x2.splat(0);
  for (let at = samples.dataStart, end = at + samples.byteLength; at < end; at += 16)
    sum = f64x2.add(sum, v128.load(at));
  return total(sum);
}

/** The sum of a[n] b[n]. */
export function dot(a: Float64Array, b: Float64Array): f64 {
  let sum = f64x2.splat(0);
  for (let ofA = a.dataStart, ofB = b.dataStart, end = ofA + a.byteLength; ofA < end; ofA += 16, ofB += 16)
    sum = f64x2.add(sum, f64x2.mul(v128.load(ofA), v128.load(ofB)));
  return total(sum);
}
