// AssemblyScript. A vector holds one frame of two channels, as f64. In mono, left and right are one array.
import { flushed, pair, storePair, weighed } from '../kernels/parts/stereo.as';

/**
 * A peaking filter with a fixed centre. It is the state-variable section of `Cascade`, with its first state scaled by the
 * centre, which leaves three multiplications a frame.
 */
class Bell {
  s1: v128 = f64x2.splat(0);
  s2: v128 = f64x2.splat(0);
  feedback: v128 = f64x2.splat(0);
  drive: v128 = f64x2.splat(0);
  /** 0 at a gain of 0 dB. */
  mix: v128 = f64x2.splat(0);
  private nextFeedback: v128 = f64x2.splat(0);
  private nextDrive: v128 = f64x2.splat(0);
  private nextMix: v128 = f64x2.splat(0);

  /** `centre` is tan(pi f / rate), and `root` the square root of the gain. */
  design(centre: f64, q: f64, root: f64): void {
    const feedback = 2 / (1 + centre / root / q + centre * centre);
    this.nextFeedback = f64x2.splat(feedback);
    this.nextDrive = f64x2.splat(feedback * centre * centre);
    this.nextMix = f64x2.splat((root - 1 / root) / (2 * centre * q));
  }

  isRetuned(): bool {
    return v128.any_true(f64x2.ne(this.mix, this.nextMix));
  }

  isFlat(): bool {
    return f64x2.extract_lane(this.mix, 0) === 0;
  }

  clear(): void {
    this.s1 = this.s2 = f64x2.splat(0);
  }

  /** Jumps to the newest design. */
  settle(): void {
    this.feedback = this.nextFeedback;
    this.drive = this.nextDrive;
    this.mix = this.nextMix;
  }

  @inline
  step(x: v128): v128 {
    const band = weighed(this.feedback, this.s1, this.drive, f64x2.sub(x, this.s2));
    this.s1 = f64x2.sub(band, this.s1);
    this.s2 = f64x2.add(this.s2, band);
    return f64x2.add(x, f64x2.mul(this.mix, band));
  }

  /** Filters a block in place, while the coefficients move to the newest design in a straight line. */
  retune(frames: usize, count: i32): void {
    const share = f64x2.splat(1.0 / count);
    const feedbackStep = f64x2.mul(share, f64x2.sub(this.nextFeedback, this.feedback));
    const driveStep = f64x2.mul(share, f64x2.sub(this.nextDrive, this.drive));
    const mixStep = f64x2.mul(share, f64x2.sub(this.nextMix, this.mix));
    for (let at = frames; at < frames + (count << 4); at += 16) {
      this.feedback = f64x2.add(this.feedback, feedbackStep);
      this.drive = f64x2.add(this.drive, driveStep);
      this.mix = f64x2.add(this.mix, mixStep);
      v128.store(at, this.step(v128.load(at)));
    }
    this.settle();
    this.s1 = flushed(this.s1);
    this.s2 = flushed(this.s2);
    if (this.isFlat()) this.clear();
  }
}

/**
 * Filters at least three frames in place through four bells in series. Each runs a frame behind the one before it, so
 * that none waits for another. The loop is `Bell.step` four times, with the states in registers.
 */
function filterByFour(a: Bell, b: Bell, c: Bell, d: Bell, frames: usize, count: i32): void {
  const end = frames + (count << 4);
  let intoD = c.step(b.step(a.step(v128.load(frames))));
  let intoC = b.step(a.step(v128.load(frames, 16)));
  let intoB = a.step(v128.load(frames, 32));
  let a1 = a.s1;
  let a2 = a.s2;
  let b1 = b.s1;
  let b2 = b.s2;
  let c1 = c.s1;
  let c2 = c.s2;
  let d1 = d.s1;
  let d2 = d.s2;
  for (let at = frames; at < end - 48; at += 16) {
    let band = weighed(d.feedback, d1, d.drive, f64x2.sub(intoD, d2));
    d1 = f64x2.sub(band, d1);
    d2 = f64x2.add(d2, band);
    v128.store(at, f64x2.add(intoD, f64x2.mul(d.mix, band)));
    band = weighed(c.feedback, c1, c.drive, f64x2.sub(intoC, c2));
    c1 = f64x2.sub(band, c1);
    c2 = f64x2.add(c2, band);
    intoD = f64x2.add(intoC, f64x2.mul(c.mix, band));
    band = weighed(b.feedback, b1, b.drive, f64x2.sub(intoB, b2));
    b1 = f64x2.sub(band, b1);
    b2 = f64x2.add(b2, band);
    intoC = f64x2.add(intoB, f64x2.mul(b.mix, band));
    const intoA = v128.load(at, 48);
    band = weighed(a.feedback, a1, a.drive, f64x2.sub(intoA, a2));
    a1 = f64x2.sub(band, a1);
    a2 = f64x2.add(a2, band);
    intoB = f64x2.add(intoA, f64x2.mul(a.mix, band));
  }
  a.s1 = flushed(a1);
  a.s2 = flushed(a2);
  b.s1 = flushed(b1);
  b.s2 = flushed(b2);
  c.s1 = flushed(c1);
  c.s2 = flushed(c2);
  d.s1 = flushed(d1);
  d.s2 = flushed(d2);
  v128.store(end - 48, d.step(intoD));
  v128.store(end - 32, d.step(c.step(intoC)));
  v128.store(end - 16, d.step(c.step(b.step(intoB))));
}

/** Peaking filters in series. Those at 0 dB cost nothing. */
class Bells {
  readonly all: StaticArray<Bell>;
  /** Set by a reset: the next block uses the newest design from its first frame. */
  atRest: bool = true;
  /** Those that this block runs at a steady gain. `unity` makes their number up to a multiple of four. */
  private readonly steady: StaticArray<Bell>;
  private readonly unity: Bell = new Bell();
  private readonly frames: usize;
  private readonly frameCount: i32;

  constructor(count: i32, frameCount: i32) {
    const all = new StaticArray<Bell>(count);
    for (let index = 0; index < count; index++) all[index] = new Bell();
    this.all = all;
    this.steady = new StaticArray<Bell>(count + 3);
    this.frames = heap.alloc(frameCount << 4);
    this.frameCount = frameCount;
  }

  process(left: usize, right: usize): void {
    const frames = this.frames;
    const frameCount = this.frameCount;
    const steady = this.steady;
    for (let at: usize = 0; at < usize(frameCount) << 3; at += 8)
      v128.store(frames + 2 * at, pair(left + at, right + at));
    let count = 0;
    for (let index = 0; index < this.all.length; index++) {
      const bell = this.all[index];
      if (this.atRest) bell.settle();
      if (bell.isRetuned()) {
        // The order must not change, since each state belongs to the signal at its place in the row.
        this.runSteady(count);
        count = 0;
        bell.retune(frames, frameCount);
      } else if (!bell.isFlat()) steady[count++] = bell;
    }
    this.atRest = false;
    this.runSteady(count);
    for (let at: usize = 0; at < usize(frameCount) << 3; at += 8)
      storePair(left + at, right + at, v128.load(frames + 2 * at));
  }

  private runSteady(count: i32): void {
    const steady = this.steady;
    steady[count] = steady[count + 1] = steady[count + 2] = this.unity;
    for (let at = 0; at < count; at += 4)
      filterByFour(steady[at], steady[at + 1], steady[at + 2], steady[at + 3], this.frames, this.frameCount);
  }
}

export function createBells(count: i32, frames: i32): Bells {
  return new Bells(count, frames);
}

/** `settings` holds the Q, and then each bell's centre and the square root of its gain. */
export function designBells(bells: Bells, settings: usize): void {
  for (let index = 0, at = settings + 8; index < bells.all.length; index++, at += 16)
    bells.all[index].design(load<f64>(at), load<f64>(settings), load<f64>(at, 8));
}

export function resetBells(bells: Bells): void {
  for (let index = 0; index < bells.all.length; index++) bells.all[index].clear();
  bells.atRest = true;
}

export function runBells(bells: Bells, left: usize, right: usize): void {
  bells.process(left, right);
}
