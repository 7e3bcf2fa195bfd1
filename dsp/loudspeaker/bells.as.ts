// The row runs in f32, so that a vector holds one frame of two channels for each of two bells.

/** Bells run side by side in groups of this many. */
export const GROUP = 8;

function flushed(x: v128): v128 {
  return v128.andnot(x, f32x4.lt(f32x4.abs(x), f32x4.splat(1e-20)));
}

/** The first two lanes of each. */
function joined(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 0, 1, 4, 5);
}

function upper(x: v128): v128 {
  return f32x4.shuffle(x, x, 2, 3, 2, 3);
}

/**
 * A peaking filter with a fixed centre, or two of them. It is the state-variable section of `Cascade`, with its first state
 * scaled by the centre, which leaves three multiplications a frame.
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

  isRetuned(): boolean {
    return f32x4.extract_lane(this.mix, 0) !== f32x4.extract_lane(this.nextMix, 0);
  }

  isFlat(): boolean {
    return f32x4.extract_lane(this.mix, 0) === 0;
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

  /** Becomes these two. */
  @inline
  join(low: Bell, high: Bell): void {
    this.s1 = joined(low.s1, high.s1);
    this.s2 = joined(low.s2, high.s2);
    this.feedback = joined(low.feedback, high.feedback);
    this.drive = joined(low.drive, high.drive);
    this.mix = joined(low.mix, high.mix);
  }

  /** Gives them their states back. */
  @inline
  part(low: Bell, high: Bell): void {
    high.s1 = upper((low.s1 = flushed(this.s1)));
    high.s2 = upper((low.s2 = flushed(this.s2)));
  }

  /** Twice the band-pass output, times the centre. */
  @inline
  band(x: v128, s1: v128, s2: v128): v128 {
    return f32x4.add(f32x4.mul(this.feedback, s1), f32x4.mul(this.drive, f32x4.sub(x, s2)));
  }

  /** The state moves only in the lanes that `running` has set. */
  @inline
  step(x: v128, running: v128): v128 {
    const band = v128.and(this.band(x, this.s1, this.s2), running);
    this.s1 = v128.bitselect(f32x4.sub(band, this.s1), this.s1, running);
    this.s2 = f32x4.add(this.s2, band);
    return f32x4.add(x, f32x4.mul(this.mix, band));
  }

  /** Filters a block in place, while the coefficients move to the newest design in a straight line. */
  retune(frames: usize, count: i32): void {
    const feedback = f32x4.sub(this.feedback, this.nextFeedback);
    const drive = f32x4.sub(this.drive, this.nextDrive);
    const mix = f32x4.sub(this.mix, this.nextMix);
    for (let left = count - 1, at = frames; left >= 0; left--, at += 8) {
      const share = f32x4.splat(f32(left) / f32(count));
      this.feedback = f32x4.add(this.nextFeedback, f32x4.mul(share, feedback));
      this.drive = f32x4.add(this.nextDrive, f32x4.mul(share, drive));
      this.mix = f32x4.add(this.nextMix, f32x4.mul(share, mix));
      v128.store64_lane(at, this.step(v128.load64_splat(at), i32x4.splat(-1)), 0);
    }
    this.s1 = flushed(this.s1);
    this.s2 = flushed(this.s2);
    if (this.isFlat()) this.clear();
  }
}

/**
 * Eight bells in series. Each runs a frame behind the one before it, so that none waits for another: `a` holds the first
 * and the fifth, `b` the second and the sixth, and so on.
 */
export class Group {
  private readonly a: Bell = new Bell();
  private readonly b: Bell = new Bell();
  private readonly c: Bell = new Bell();
  private readonly d: Bell = new Bell();
  /** What each gave in the last turn. */
  private fromA: v128 = f32x4.splat(0);
  private fromB: v128 = f32x4.splat(0);
  private fromC: v128 = f32x4.splat(0);
  private fromD: v128 = f32x4.splat(0);

  /** In place. `frames` has room for `GROUP` more frames at each end. */
  filter(bells: StaticArray<Bell>, first: i32, frames: usize, count: i32): void {
    this.a.join(bells[first], bells[first + 4]);
    this.b.join(bells[first + 1], bells[first + 5]);
    this.c.join(bells[first + 2], bells[first + 6]);
    this.d.join(bells[first + 3], bells[first + 7]);
    this.fromA = this.fromB = this.fromC = this.fromD = f32x4.splat(0);
    this.runEdge(frames, 0, GROUP - 1, count);
    this.runMiddle(frames, count);
    this.runEdge(frames, max(GROUP - 1, count), count + GROUP - 1, count);
    this.a.part(bells[first], bells[first + 4]);
    this.b.part(bells[first + 1], bells[first + 5]);
    this.c.part(bells[first + 2], bells[first + 6]);
    this.d.part(bells[first + 3], bells[first + 7]);
  }

  /** The turns in which some bells have not started, or have finished. */
  private runEdge(frames: usize, from: i32, to: i32, count: i32): void {
    const end = i32x4.splat(count);
    const one = i32x4.splat(1);
    for (let turn = from, at = frames + (from << 3); turn < to; turn++, at += 8) {
      // The frame that each lane is at. Unsigned, one before the start is past the end.
      const ofA = i32x4.sub(i32x4.splat(turn), i32x4(0, 0, 4, 4));
      const ofB = i32x4.sub(ofA, one);
      const ofC = i32x4.sub(ofB, one);
      const intoA = joined(v128.load64_splat(at), this.fromD);
      this.fromD = this.d.step(this.fromC, i32x4.lt_u(i32x4.sub(ofC, one), end));
      this.fromC = this.c.step(this.fromB, i32x4.lt_u(ofC, end));
      this.fromB = this.b.step(this.fromA, i32x4.lt_u(ofB, end));
      this.fromA = this.a.step(intoA, i32x4.lt_u(ofA, end));
      v128.store64_lane(at - 8 * (GROUP - 1), this.fromD, 1);
    }
  }

  /** The same with every lane running, and the states in registers. */
  private runMiddle(frames: usize, count: i32): void {
    const a = this.a;
    const b = this.b;
    const c = this.c;
    const d = this.d;
    let a1 = a.s1;
    let a2 = a.s2;
    let b1 = b.s1;
    let b2 = b.s2;
    let c1 = c.s1;
    let c2 = c.s2;
    let d1 = d.s1;
    let d2 = d.s2;
    let fromA = this.fromA;
    let fromB = this.fromB;
    let fromC = this.fromC;
    let fromD = this.fromD;
    for (let at = frames + 8 * (GROUP - 1); at < frames + (count << 3); at += 8) {
      const intoA = joined(v128.load64_splat(at), fromD);
      let band = d.band(fromC, d1, d2);
      d1 = f32x4.sub(band, d1);
      d2 = f32x4.add(d2, band);
      fromD = f32x4.add(fromC, f32x4.mul(d.mix, band));
      band = c.band(fromB, c1, c2);
      c1 = f32x4.sub(band, c1);
      c2 = f32x4.add(c2, band);
      fromC = f32x4.add(fromB, f32x4.mul(c.mix, band));
      band = b.band(fromA, b1, b2);
      b1 = f32x4.sub(band, b1);
      b2 = f32x4.add(b2, band);
      fromB = f32x4.add(fromA, f32x4.mul(b.mix, band));
      band = a.band(intoA, a1, a2);
      a1 = f32x4.sub(band, a1);
      a2 = f32x4.add(a2, band);
      fromA = f32x4.add(intoA, f32x4.mul(a.mix, band));
      v128.store64_lane(at - 8 * (GROUP - 1), fromD, 1);
    }
    a.s1 = a1;
    a.s2 = a2;
    b.s1 = b1;
    b.s2 = b2;
    c.s1 = c1;
    c.s2 = c2;
    d.s1 = d1;
    d.s2 = d2;
    this.fromA = fromA;
    this.fromB = fromB;
    this.fromC = fromC;
    this.fromD = fromD;
  }
}
