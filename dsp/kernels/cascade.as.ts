// AssemblyScript. Arrays hold f64 and are passed by address. A vector holds one frame of two channels, which may be the same.

function pair(left: usize, right: usize): v128 {
  return v128.load64_lane(right, v128.load64_splat(left), 1);
}

function storePair(left: usize, right: usize, x: v128): void {
  v128.store64_lane(left, x, 0);
  v128.store64_lane(right, x, 1);
}

/** Sets to zero what is under `NEGLIGIBLE`. */
function flushed(x: v128): v128 {
  return v128.andnot(x, f64x2.lt(f64x2.abs(x), f64x2.splat(1e-25)));
}

/** a x + b y. */
function weighed(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

/** Moves the six coefficients at `now` by one of the `frames` equal steps that lead to those at `target`. */
function approach(now: usize, target: usize, frames: i32): void {
  const share = f64x2.splat(1.0 / frames);
  for (let at: usize = 0; at < 48; at += 16) {
    const c = v128.load(now + at);
    v128.store(now + at, f64x2.add(c, f64x2.mul(share, f64x2.sub(v128.load(target + at), c))));
  }
}

/**
 * Runs exactly `count` frames through state-variable sections in series. Each section has six coefficients at `inUse` and
 * two values of state for each channel. Unless `target` is 0, the coefficients move to it in a straight line.
 */
export function filterCascade(
  inLeft: usize,
  inRight: usize,
  outLeft: usize,
  outRight: usize,
  stateLeft: usize,
  stateRight: usize,
  inUse: usize,
  target: usize,
  sections: i32,
  count: i32,
): void {
  const bytes = usize(count) << 3;
  for (let section: usize = 0; section < usize(sections); section++) {
    const c = inUse + 48 * section;
    let s1 = pair(stateLeft, stateRight);
    let s2 = pair(stateLeft + 8, stateRight + 8);
    for (let at: usize = 0; at < bytes;) {
      if (target) approach(c, target + 48 * section, i32((bytes - at) >> 3));
      const keep = v128.load64_splat(c);
      const feed1 = v128.load64_splat(c, 8);
      const feed2 = v128.load64_splat(c, 16);
      const out1 = v128.load64_splat(c, 24);
      const out2 = v128.load64_splat(c, 32);
      const direct = v128.load64_splat(c, 40);
      const end = target ? at + 8 : bytes;
      do {
        const x = pair(inLeft + at, inRight + at);
        const difference = f64x2.sub(x, s2);
        storePair(outLeft + at, outRight + at, f64x2.add(weighed(out1, s1, out2, s2), f64x2.mul(direct, x)));
        s2 = f64x2.add(f64x2.add(s2, f64x2.mul(feed1, s1)), f64x2.mul(feed2, difference));
        s1 = weighed(keep, s1, feed1, difference);
        at += 8;
      } while (at < end);
    }
    storePair(stateLeft, stateRight, flushed(s1));
    storePair(stateLeft + 8, stateRight + 8, flushed(s2));
    stateLeft += 16;
    stateRight += 16;
    inLeft = outLeft;
    inRight = outRight;
  }
}
