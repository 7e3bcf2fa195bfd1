// AssemblyScript. Arrays are passed by address, and hold f64 but for the peaks. In mono, left and right are one array.

/** 0.1 dB, for the peaks that a very short attack adds. */
const SHORT_ATTACK_MARGIN = 0.003;

/**
 * For each cell, the depth 1 - gain^(1/4) that brings its true peaks down to the ceiling. With `shortAttack` it also
 * covers the sample peaks, which are known earlier.
 */
export function limiterDepths(
  peaks: usize,
  left: usize,
  right: usize,
  shortAttack: i32,
  ceilingAt: usize,
  depths: usize,
  cellFrames: i32,
  count: i32,
): void {
  const ceiling = load<f64>(ceilingAt);
  for (let n: usize = 0; n < usize(count); depths += 8) {
    let peak = ceiling;
    for (const end = n + usize(cellFrames); n < end; n++) {
      const size = f64(load<f32>(peaks + 4 * n));
      if (size > peak) peak = size;
      if (shortAttack) peak = max(peak, max(abs(load<f64>(left + 8 * n)), abs(load<f64>(right + 8 * n))));
    }
    let depth = 0.0;
    if (peak > ceiling) {
      depth = 1 - sqrt(sqrt(ceiling / peak));
      if (shortAttack) depth += min(depth, SHORT_ATTACK_MARGIN * (1 - depth));
    }
    store<f64>(depths, depth);
  }
}

/** Applies a gain that runs straight from the one at `gainAt` to that of each cell's depth, and leaves the last there. */
export function limiterGain(
  left: usize,
  right: usize,
  depths: usize,
  gainAt: usize,
  cellFrames: i32,
  count: i32,
): void {
  const share = 1.0 / cellFrames;
  let gain = load<f64>(gainAt);
  for (let at: usize = 0; at < usize(count) << 3; depths += 8) {
    const root = (1 - load<f64>(depths)) * (1 - load<f64>(depths));
    const step = (root * root - gain) * share;
    for (const end = at + (usize(cellFrames) << 3); at < end; at += 8) {
      gain += step;
      const other = load<f64>(right + at);
      store<f64>(left + at, gain * load<f64>(left + at));
      store<f64>(right + at, gain * other);
    }
    gain = root * root;
  }
  store<f64>(gainAt, gain);
}
