// A vector holds one frame of two complex signals: left re, left im, right re, right im.

function timesJ(z: v128): v128 {
  return f32x4.mul(f32x4.shuffle(z, z, 1, 0, 3, 2), f32x4(-1, 1, -1, 1));
}

function times(z: v128, w: v128): v128 {
  return f32x4.add(
    f32x4.mul(z, f32x4.shuffle(w, w, 0, 0, 2, 2)),
    f32x4.mul(timesJ(z), f32x4.shuffle(w, w, 1, 1, 3, 3)),
  );
}

function phaseOf(z: v128): v128 {
  const squares = f32x4.mul(z, z);
  const power = f32x4.add(squares, f32x4.shuffle(squares, squares, 1, 0, 3, 2));
  return f32x4.div(z, f32x4.sqrt(f32x4.add(power, f32x4.splat(1e-24))));
}

/**
 * Moves two real signals down by a carrier's frequency. `oscillator` holds the carrier's value and its step for a frame,
 * each as re, im. `carriers` gets the square of every value, for `shiftUpTwice`.
 */
export function shiftDown(
  left: usize,
  right: usize,
  oscillator: usize,
  frames: usize,
  carriers: usize,
  count: i32,
): void {
  let carrier = phaseOf(v128.load64_splat(oscillator));
  const step = v128.load64_splat(oscillator, 8);
  for (let n: usize = 0; n < usize(count); n++) {
    const input = f32x4.shuffle(v128.load32_splat(left + 4 * n), v128.load32_splat(right + 4 * n), 0, 0, 4, 4);
    v128.store(frames + 16 * n, f32x4.mul(f32x4.mul(input, f32x4(1, -1, 1, -1)), carrier));
    v128.store(carriers + 16 * n, times(carrier, carrier));
    carrier = times(carrier, step);
  }
  v128.store64_lane(oscillator, carrier, 0);
}

/** Moves the signals up by twice the carrier's frequency, and keeps their real parts. */
export function shiftUpTwice(frames: usize, carriers: usize, left: usize, right: usize, count: i32): void {
  for (let n: usize = 0; n < usize(count); n++) {
    const z = times(v128.load(frames + 16 * n), v128.load(carriers + 16 * n));
    v128.store32_lane(left + 4 * n, z, 0);
    v128.store32_lane(right + 4 * n, z, 2);
  }
}

/** State-variable sections in series, in place. Each has the six coefficients of a `Cascade` and two vectors of state. */
export function filterLanes(frames: usize, coefficients: usize, state: usize, sections: i32, count: i32): void {
  const stateEnd = state + (usize(sections) << 5);
  for (let at = frames; at < frames + (usize(count) << 4); at += 16) {
    let x = v128.load(at);
    for (let s = state, c = coefficients; s < stateEnd; s += 32, c += 24) {
      const s1 = v128.load(s);
      const s2 = v128.load(s, 16);
      const difference = f32x4.sub(x, s2);
      const feed = v128.load32_splat(c, 4);
      v128.store(s, f32x4.add(f32x4.mul(v128.load32_splat(c), s1), f32x4.mul(feed, difference)));
      v128.store(s, f32x4.add(f32x4.add(s2, f32x4.mul(feed, s1)), f32x4.mul(v128.load32_splat(c, 8), difference)), 16);
      const held = f32x4.add(f32x4.mul(v128.load32_splat(c, 12), s1), f32x4.mul(v128.load32_splat(c, 16), s2));
      x = f32x4.add(held, f32x4.mul(v128.load32_splat(c, 20), x));
    }
    v128.store(at, x);
  }
  // The signals get squared, so they must end long before their squares could turn denormal.
  for (let s = state; s < stateEnd; s += 16) {
    v128.store(s, v128.and(v128.load(s), f32x4.gt(f32x4.abs(v128.load(s)), f32x4.splat(1e-12))));
  }
}

/**
 * Doubles the signals' frequencies: multiplies each by a phase, its own at a link of 0 and that of left + j right at 1,
 * and by the phase of `scatter`. The link moves from `link` towards `nextLink`.
 */
export function doubleLanes(
  frames: usize,
  link: f64,
  nextLink: f64,
  scatterRe: usize,
  scatterIm: usize,
  count: i32,
): void {
  const step = f32x4.splat(f32((nextLink - link) / count));
  let share = f32x4.splat(f32(link));
  for (let n: usize = 0; n < usize(count); n++) {
    const z = v128.load(frames + 16 * n);
    const both = f32x4.add(f32x4.shuffle(z, z, 0, 1, 0, 1), timesJ(f32x4.shuffle(z, z, 2, 3, 2, 3)));
    const reference = f32x4.add(z, f32x4.mul(share, f32x4.sub(both, z)));
    const scatter = f32x4.shuffle(
      v128.load32_splat(scatterRe + 4 * n),
      v128.load32_splat(scatterIm + 4 * n),
      0,
      4,
      0,
      4,
    );
    v128.store(frames + 16 * n, times(z, phaseOf(times(reference, scatter))));
    share = f32x4.add(share, step);
  }
}
