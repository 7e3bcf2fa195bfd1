// AssemblyScript. Arrays hold f64 and are passed by address. `count` is even.

/** Lowers the share at `share` until `signal + share * lift` stays within the limit at `limit`. It may come out negative. */
export function fitLift(signal: usize, lift: usize, limit: usize, share: usize, count: i32): void {
  const room = v128.load64_splat(limit);
  let fits = v128.load64_splat(share);
  for (let at: usize = 0; at < usize(count) << 3; at += 16) {
    const added = v128.load(lift + at);
    const size = f64x2.abs(added);
    // The signal, with the sign that makes the lift positive.
    const left = f64x2.sub(room, v128.xor(v128.load(signal + at), v128.xor(added, size)));
    const over = f64x2.gt(f64x2.mul(fits, size), left);
    if (v128.any_true(over)) fits = v128.bitselect(f64x2.div(left, size), fits, over);
  }
  store<f64>(share, min(f64x2.extract_lane(fits, 0), f64x2.extract_lane(fits, 1)));
}
