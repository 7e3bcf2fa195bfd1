// A vector holds one frame of two channels, as f64. In mono, left and right are one array.

export function pair(left: usize, right: usize): v128 {
  return v128.load64_lane(right, v128.load64_splat(left), 1);
}

export function storePair(left: usize, right: usize, x: v128): void {
  v128.store64_lane(left, x, 0);
  v128.store64_lane(right, x, 1);
}

/** Sets to zero what is under `NEGLIGIBLE`. */
export function flushed(x: v128): v128 {
  return v128.andnot(x, f64x2.lt(f64x2.abs(x), f64x2.splat(1e-25)));
}

/** a x + b y. */
export function weighed(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

export function larger(x: v128): f64 {
  return max(f64x2.extract_lane(x, 0), f64x2.extract_lane(x, 1));
}

export function total(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}
