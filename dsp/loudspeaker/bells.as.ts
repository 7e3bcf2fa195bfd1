// A row of bells runs in f32, on a quantum that is folded in two. A vector holds left and right of a frame of the quantum's
// later half, and then left and right of a frame of its earlier half.
import { flushedFloats } from '../kernels/floats.as.ts';

/** Bells run side by side in groups of this many. */
export const GROUP = 4;

/**
 * A peaking filter with a fixed centre. It is the state-variable section of `Cascade`, with its first state scaled by the
 * centre, which leaves three multiplications a frame. Each vector holds left and right twice.
 */
export class Bell {
  s1: v128 = f32x4.splat(0);
  s2: v128 = f32x4.splat(0);
  feedback: v128 = f32x4.splat(0);
  drive: v128 = f32x4.splat(0);
  /** 0 at a gain of 0 dB. */
  mix: v128 = f32x4.splat(0);
  private nextFeedback: v128 = f32x4.splat(0);
  private nextDrive: v128 = f32x4.splat(0);
  private nextMix: v128 = f32x4.splat(0);

  /** `centre` is tan(pi f / rate), and `root` the square root of the gain. */
  design(centre: f64, q: f64, root: f64): void {
    const feedback = 2 / (1 + centre / root / q + centre * centre);
    this.nextFeedback = f32x4.splat(f32(feedback));
    this.nextDrive = f32x4.splat(f32(feedback * centre * centre));
    this.nextMix = f32x4.splat(f32((root - 1 / root) / (2 * centre * q)));
  }

  /** True at 0 dB, unless a new design leads away from there. */
  isIdle(): boolean {
    return f32x4.extract_lane(this.mix, 0) === 0 && f32x4.extract_lane(this.nextMix, 0) === 0;
  }

  clear(): void {
    this.s1 = this.s2 = f32x4.splat(0);
  }

  /** Jumps to the newest design. */
  settle(): void {
    this.feedback = this.nextFeedback;
    this.drive = this.nextDrive;
    this.mix = this.nextMix;
  }

  /** Filters a folded quantum in place, while the coefficients move to the newest design in a straight line. */
  retune(folded: usize, frames: i32): void {
    const feedbackChange = f32x4.sub(this.feedback, this.nextFeedback);
    const driveChange = f32x4.sub(this.drive, this.nextDrive);
    const mixChange = f32x4.sub(this.mix, this.nextMix);
    const half = frames >> 1;
    let s1 = this.s1;
    let s2 = this.s2;
    for (let n = 0; n < frames; n++) {
      const at = folded + (n < half ? 16 * n + 8 : 16 * (n - half));
      const share = f32x4.splat(f32(frames - 1 - n) / f32(frames));
      const feedback = f32x4.add(this.nextFeedback, f32x4.mul(share, feedbackChange));
      const drive = f32x4.add(this.nextDrive, f32x4.mul(share, driveChange));
      const mix = f32x4.add(this.nextMix, f32x4.mul(share, mixChange));
      const x = v128.load64_splat(at);
      const band = bandOf(feedback, drive, x, s1, s2);
      s1 = f32x4.sub(band, s1);
      s2 = f32x4.add(s2, band);
      v128.store64_lane(at, f32x4.add(x, f32x4.mul(mix, band)), 0);
    }
    this.s1 = flushedFloats(s1);
    this.s2 = flushedFloats(s2);
    this.settle();
    if (this.isIdle()) this.clear();
  }
}

/** Twice the band-pass output, times the centre. */
export function bandOf(feedback: v128, drive: v128, x: v128, s1: v128, s2: v128): v128 {
  return f32x4.add(f32x4.mul(feedback, s1), f32x4.mul(drive, f32x4.sub(x, s2)));
}

/** The first two lanes of each. */
function joined(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 0, 1, 4, 5);
}

/** Two bells as one: the first in the lanes of a folded quantum's later half, and the second in those of its earlier half. */
export class BellPair {
  feedback: v128 = f32x4.splat(0);
  drive: v128 = f32x4.splat(0);
  mix: v128 = f32x4.splat(0);

  constructor(
    private later: Bell,
    private earlier: Bell,
  ) {}

  join(later: Bell, earlier: Bell): void {
    this.later = later;
    this.earlier = earlier;
    this.feedback = joined(later.feedback, earlier.feedback);
    this.drive = joined(later.drive, earlier.drive);
    this.mix = joined(later.mix, earlier.mix);
  }

  get s1(): v128 {
    return joined(this.later.s1, this.earlier.s1);
  }

  get s2(): v128 {
    return joined(this.later.s2, this.earlier.s2);
  }

  /** Gives the bells their states back. */
  @inline
  part(s1: v128, s2: v128): void {
    this.earlier.s1 = f32x4.shuffle(s1, s1, 2, 3, 2, 3);
    this.earlier.s2 = f32x4.shuffle(s2, s2, 2, 3, 2, 3);
    this.later.s1 = flushedFloats(s1);
    this.later.s2 = flushedFloats(s2);
  }
}

/**
 * Runs a folded quantum through `GROUP` pairs in series, in place. Each pair runs a step behind the one before it, so that
 * none waits for another's result.
 */
export function runPairs(a: BellPair, b: BellPair, c: BellPair, d: BellPair, folded: usize, frames: i32): void {
  let a1 = a.s1;
  let a2 = a.s2;
  let b1 = b.s1;
  let b2 = b.s2;
  let c1 = c.s1;
  let c2 = c.s2;
  let d1 = d.s1;
  let d2 = d.s2;
  let fromA = a1;
  let fromB = a1;
  let fromC = a1;
  for (let step = 0, steps = frames >> 1; step < steps + 3; step++) {
    let band: v128;
    if (step >= 3) {
      band = bandOf(d.feedback, d.drive, fromC, d1, d2);
      d1 = f32x4.sub(band, d1);
      d2 = f32x4.add(d2, band);
      v128.store(folded + 16 * (step - 3), f32x4.add(fromC, f32x4.mul(d.mix, band)));
    }
    if (u32(step - 2) < u32(steps)) {
      band = bandOf(c.feedback, c.drive, fromB, c1, c2);
      c1 = f32x4.sub(band, c1);
      c2 = f32x4.add(c2, band);
      fromC = f32x4.add(fromB, f32x4.mul(c.mix, band));
    }
    if (u32(step - 1) < u32(steps)) {
      band = bandOf(b.feedback, b.drive, fromA, b1, b2);
      b1 = f32x4.sub(band, b1);
      b2 = f32x4.add(b2, band);
      fromB = f32x4.add(fromA, f32x4.mul(b.mix, band));
    }
    if (step < steps) {
      const x = v128.load(folded + 16 * step);
      band = bandOf(a.feedback, a.drive, x, a1, a2);
      a1 = f32x4.sub(band, a1);
      a2 = f32x4.add(a2, band);
      fromA = f32x4.add(x, f32x4.mul(a.mix, band));
    }
  }
  a.part(a1, a2);
  b.part(b1, b2);
  c.part(c1, c2);
  d.part(d1, d2);
}
