// Arrays hold f64 and are passed by address. A vector holds one frame of two channels, which may be the same.

import { flushed, pair, storePair, weighed } from './stereo.as.ts';

/** Moves two sections' coefficients at `now` by one of the `frames` equal steps that lead to those at `target`. */
function approach(now: usize, target: usize, frames: i32): void {
  const share = f64x2.splat(1.0 / frames);
  for (let at: usize = 0; at < 96; at += 16) {
    const c = v128.load(now + at);
    v128.store(now + at, f64x2.add(c, f64x2.mul(share, f64x2.sub(v128.load(target + at), c))));
  }
}

/** A section's output, from its coefficients at `c`, its state and its input. */
function output(c: usize, s1: v128, s2: v128, x: v128): v128 {
  const held = weighed(v128.load64_splat(c, 24), s1, v128.load64_splat(c, 32), s2);
  return f64x2.add(held, f64x2.mul(v128.load64_splat(c, 40), x));
}

/** A section's next state, from its input less `s2`. */
function nextS1(c: usize, s1: v128, difference: v128): v128 {
  return weighed(v128.load64_splat(c), s1, v128.load64_splat(c, 8), difference);
}

function nextS2(c: usize, s1: v128, s2: v128, difference: v128): v128 {
  return f64x2.add(
    f64x2.add(s2, f64x2.mul(v128.load64_splat(c, 8), s1)),
    f64x2.mul(v128.load64_splat(c, 16), difference),
  );
}

/**
 * Runs exactly `count` frames through state-variable sections in series. Each section has six coefficients at `inUse` and
 * two values of state for each channel. Unless `target` is 0, the coefficients move to it in a straight line.
 *
 * A section spends most of a frame waiting for its own last result, so two run side by side in little more time than one.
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
  for (let c = inUse; sections > 0; sections -= 2, c += 96, stateLeft += 32, stateRight += 32) {
    const two = sections > 1;
    let a1 = pair(stateLeft, stateRight);
    let a2 = pair(stateLeft + 8, stateRight + 8);
    let b1 = pair(stateLeft + 16, stateRight + 16);
    let b2 = pair(stateLeft + 24, stateRight + 24);
    for (let at: usize = 0; at < bytes; at += 8) {
      if (target) approach(c, target + c - inUse, i32((bytes - at) >> 3));
      const x = pair(inLeft + at, inRight + at);
      let y = output(c, a1, a2, x);
      const first = f64x2.sub(x, a2);
      a2 = nextS2(c, a1, a2, first);
      a1 = nextS1(c, a1, first);
      if (two) {
        const second = f64x2.sub(y, b2);
        y = output(c + 48, b1, b2, y);
        b2 = nextS2(c + 48, b1, b2, second);
        b1 = nextS1(c + 48, b1, second);
      }
      storePair(outLeft + at, outRight + at, y);
    }
    storePair(stateLeft, stateRight, flushed(a1));
    storePair(stateLeft + 8, stateRight + 8, flushed(a2));
    storePair(stateLeft + 16, stateRight + 16, flushed(b1));
    storePair(stateLeft + 24, stateRight + 24, flushed(b2));
    inLeft = outLeft;
    inRight = outRight;
  }
}
