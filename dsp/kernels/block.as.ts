// AssemblyScript. Arrays are passed by address, and hold f64 unless they are called floats. Counts are rounded up to 4.

/** The arrays may overlap if `to` is the earlier one. `bytes` is rounded up to 16. */
export function copyBytes(from: usize, to: usize, bytes: i32): void {
  for (let at: usize = 0; at < usize(bytes); at += 16) v128.store(to + at, v128.load(from + at));
}

/** Moves `count` floats from `by` floats into an array to its start. */
export function slide(floats: usize, by: i32, count: i32): void {
  copyBytes(floats + (usize(by) << 2), floats, count << 2);
}

/** `bytes` is rounded up to 16. */
export function clearBytes(array: usize, bytes: i32): void {
  for (let at: usize = 0; at < usize(bytes); at += 16) v128.store(array + at, i32x4.splat(0));
}

function demoted(first: v128, second: v128): v128 {
  return f32x4.shuffle(f32x4.demote_f64x2_zero(first), f32x4.demote_f64x2_zero(second), 0, 1, 4, 5);
}

/** The two floats at this address. */
function promoted(floats: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(floats));
}

// V8 builds a constant vector anew wherever it is used, even in a loop. One that is loaded stays in its register.
const USABLE_FLOATS = memory.data<f32>([1e-20, 1e30]);
const USABLE_SAMPLES = memory.data<f64>([1e-30, Infinity, -1000, 1000]);
const HALF = memory.data<f64>([0.5]);

/** NaN, infinity and what is near either end of f32's range become 0. */
export function toFloats(input: usize, floats: usize, count: i32): void {
  const least = v128.load32_splat(USABLE_FLOATS);
  const most = v128.load32_splat(USABLE_FLOATS, 4);
  for (let n: usize = 0; n < usize(count) << 2; n += 16) {
    const samples = demoted(v128.load(input + 2 * n), v128.load(input + 2 * n, 16));
    const size = f32x4.abs(samples);
    const usable = v128.and(f32x4.gt(size, least), f32x4.lt(size, most));
    v128.store(floats + n, v128.and(samples, usable));
  }
}

export function toDoubles(floats: usize, output: usize, count: i32): void {
  for (let n: usize = 0; n < usize(count) << 2; n += 8) v128.store(output + 2 * n, promoted(floats + n));
}

/** Holds samples within +-60 dBFS. NaN and infinity become silence, as does all under -600 dBFS, which keeps denormals out. */
export function sanitise(samples: usize, count: i32): void {
  const quietest = v128.load64_splat(USABLE_SAMPLES);
  const infinity = v128.load64_splat(USABLE_SAMPLES, 8);
  const lowest = v128.load64_splat(USABLE_SAMPLES, 16);
  const loudest = v128.load64_splat(USABLE_SAMPLES, 24);
  for (let at = samples; at < samples + (usize(count) << 3); at += 16) {
    const x = v128.load(at);
    const usable = v128.and(f64x2.ge(f64x2.abs(x), quietest), f64x2.lt(f64x2.abs(x), infinity));
    v128.store(at, v128.and(f64x2.pmin(loudest, f64x2.pmax(lowest, x)), usable));
  }
}

/** Swaps exactly `count` values of two arrays. */
function swap(a: usize, b: usize, count: i32): void {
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

/** Delays exactly `count` samples by the length of a ring, whose oldest value is at `place`. Gives its next place. */
export function delayByRing(samples: usize, count: i32, ring: usize, length: i32, place: i32): i32 {
  while (count > 0) {
    const run = min(count, length - place);
    swap(samples, ring + (usize(place) << 3), run);
    samples += usize(run) << 3;
    count -= run;
    place = place + run < length ? place + run : 0;
  }
  return place;
}

// A ramp is two values: the gain before the first frame, and the gain at the last.

function rampStep(ramp: usize, count: i32): v128 {
  return f64x2.splat((2 * (load<f64>(ramp, 8) - load<f64>(ramp))) / count);
}

function rampStart(ramp: usize, step: v128): v128 {
  return f64x2.add(v128.load64_splat(ramp), f64x2.mul(step, f64x2(0.5, 1)));
}

/** samples *= gain. */
export function scaleByRamp(samples: usize, ramp: usize, count: i32): void {
  if (load<f64>(ramp) === 1 && load<f64>(ramp, 8) === 1) return;
  const step = rampStep(ramp, count);
  for (let at: usize = 0, gain = rampStart(ramp, step); at < usize(count) << 3; at += 16) {
    v128.store(samples + at, f64x2.mul(gain, v128.load(samples + at)));
    gain = f64x2.add(gain, step);
  }
}

/** output += gain * input. The input has `size` bytes a value: 8, or 4 for floats. */
export function addByRamp(input: usize, size: i32, output: usize, ramp: usize, count: i32): void {
  if (load<f64>(ramp) === 0 && load<f64>(ramp, 8) === 0) return;
  const step = rampStep(ramp, count);
  for (let at: usize = 0, gain = rampStart(ramp, step); at < usize(count) << 3; at += 16) {
    const x = size === 8 ? v128.load(input + at) : promoted(input + (at >> 1));
    v128.store(output + at, f64x2.add(v128.load(output + at), f64x2.mul(gain, x)));
    gain = f64x2.add(gain, step);
  }
}

/** Fades from `old` to `incoming` along a smooth step, in `old`. The fade has `length` frames and ends in `left` frames. */
export function crossFade(old: usize, incoming: usize, count: i32, left: i32, length: i32): void {
  for (let n = max(0, left - length); n < count; n++) {
    const at = usize(n) << 3;
    const share = f64(max(0, left - n)) / length;
    const x = load<f64>(incoming + at);
    store<f64>(old + at, x + share * share * (3 - 2 * share) * (load<f64>(old + at) - x));
  }
}

/** Makes floats of (left + right) / 2 and (left - right) / 2. */
export function toMidSide(left: usize, right: usize, mid: usize, side: usize, count: i32): void {
  const half = f32x4.splat(0.5);
  for (let n: usize = 0; n < usize(count) << 2; n += 16) {
    const a = v128.load(left + 2 * n);
    const b = v128.load(right + 2 * n);
    const c = v128.load(left + 2 * n, 16);
    const d = v128.load(right + 2 * n, 16);
    v128.store(mid + n, f32x4.mul(half, demoted(f64x2.add(a, b), f64x2.add(c, d))));
    v128.store(side + n, f32x4.mul(half, demoted(f64x2.sub(a, b), f64x2.sub(c, d))));
  }
}

/** The inverse of `toMidSide`. */
export function fromMidSide(mid: usize, side: usize, left: usize, right: usize, count: i32): void {
  for (let n: usize = 0; n < usize(count) << 2; n += 8) {
    v128.store(left + 2 * n, f64x2.add(promoted(mid + n), promoted(side + n)));
    v128.store(right + 2 * n, f64x2.sub(promoted(mid + n), promoted(side + n)));
  }
}

/** sum += input. */
export function add(input: usize, sum: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) << 3; at += 16)
    v128.store(sum + at, f64x2.add(v128.load(sum + at), v128.load(input + at)));
}

/** difference -= input. */
export function subtract(input: usize, difference: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) << 3; at += 16)
    v128.store(difference + at, f64x2.sub(v128.load(difference + at), v128.load(input + at)));
}

/** output = input / 2. The two may be the same. */
export function halve(input: usize, output: usize, count: i32): void {
  const half = v128.load64_splat(HALF);
  for (let at: usize = 0; at < usize(count) << 3; at += 16)
    v128.store(output + at, f64x2.mul(half, v128.load(input + at)));
}

/** side = (left - right) / 2. */
export function toSide(left: usize, right: usize, side: usize, count: i32): void {
  const half = v128.load64_splat(HALF);
  for (let at: usize = 0; at < usize(count) << 3; at += 16)
    v128.store(side + at, f64x2.mul(half, f64x2.sub(v128.load(left + at), v128.load(right + at))));
}

function total(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

/** Sets five sums: of a, b, a a, b b and a b. */
export function sumPair(a: usize, b: usize, sums: usize, count: i32): void {
  let ofA = f64x2.splat(0);
  let ofB = ofA;
  let ofAa = ofA;
  let ofBb = ofA;
  let ofAb = ofA;
  for (let at: usize = 0; at < usize(count) << 3; at += 16) {
    const x = v128.load(a + at);
    const y = v128.load(b + at);
    ofA = f64x2.add(ofA, x);
    ofB = f64x2.add(ofB, y);
    ofAa = f64x2.add(ofAa, f64x2.mul(x, x));
    ofBb = f64x2.add(ofBb, f64x2.mul(y, y));
    ofAb = f64x2.add(ofAb, f64x2.mul(x, y));
  }
  store<f64>(sums, total(ofA));
  store<f64>(sums, total(ofB), 8);
  store<f64>(sums, total(ofAa), 16);
  store<f64>(sums, total(ofBb), 24);
  store<f64>(sums, total(ofAb), 32);
}

/** Raises the value at `peak` to the largest magnitude among the samples. */
export function raisePeak(samples: usize, peak: usize, count: i32): void {
  let largest = v128.load64_splat(peak);
  for (let at: usize = 0; at < usize(count) << 3; at += 16)
    largest = f64x2.pmax(largest, f64x2.abs(v128.load(samples + at)));
  store<f64>(peak, max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)));
}
