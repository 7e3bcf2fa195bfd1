import { Block, lastOf } from '../kernels/arrays.as.ts';
import { demoted, flushedFloats, largestLane } from '../kernels/floats.as.ts';
import { bandOf } from '../loudspeaker/bells.as.ts';

/** Lowers `fits` until signal + fits * lift stays within the limit. It may come out negative. */
function fitted(fits: v128, signal: v128, lift: v128, limit: v128): v128 {
  const size = f32x4.abs(lift);
  // The signal, with the sign that makes the lift positive.
  const room = f32x4.sub(limit, v128.xor(signal, v128.xor(lift, size)));
  const over = f32x4.gt(f32x4.mul(fits, size), room);
  return v128.any_true(over) ? v128.bitselect(f32x4.div(room, size), fits, over) : fits;
}

/** The signal and the cone are both linear, so their parts tell what any share of the lift would give. */
export class LiftFitter {
  maxPeak: f64 = 0;
  maxTravel: f64 = 0;
  /** Of the last block's signal. */
  peak: f64 = 0;
  /** The cone is the low-pass of a `Bell`. Its lanes are left and right of the signal, and then of the lift. */
  private feedback: f32 = 0;
  private drive: f32 = 0;
  private s1: v128 = f32x4.splat(0);
  private s2: v128 = f32x4.splat(0);

  /** `resonance` is prewarped. */
  tune(resonance: f64, q: f64): void {
    const feedback = 2 / (1 + resonance / q + resonance * resonance);
    this.feedback = f32(feedback);
    this.drive = f32(feedback * resonance * resonance);
  }

  reset(): void {
    this.s1 = this.s2 = f32x4.splat(0);
  }

  /** Gives the share of the lift that can be added to the signal. */
  process(signal: Block, lift: Block): f64 {
    const left = signal[0].dataStart;
    const right = lastOf(signal).dataStart;
    const liftLeft = lift[0].dataStart;
    const liftRight = lastOf(lift).dataStart;
    const maxPeak = f32x4.splat(f32(this.maxPeak));
    // The sum of two states in a row is twice the travel.
    const maxTravel = f32x4.splat(f32(2 * this.maxTravel));
    const feedback = f32x4.splat(this.feedback);
    const drive = f32x4.splat(this.drive);
    let s1 = this.s1;
    let s2 = this.s2;
    let fits = f32x4.splat(1);
    let peak = f32x4.splat(0);
    for (let at: usize = 0, bytes = usize(signal[0].byteLength); at < bytes; at += 16) {
      // Two frames of the left channel, and then of the right.
      const signals = demoted(v128.load(left + at), v128.load(right + at));
      const lifts = demoted(v128.load(liftLeft + at), v128.load(liftRight + at));
      const firstBand = bandOf(feedback, drive, f32x4.shuffle(signals, lifts, 0, 2, 4, 6), s1, s2);
      const between = f32x4.add(s2, firstBand);
      const first = f32x4.add(s2, between);
      s1 = f32x4.sub(firstBand, s1);
      const secondBand = bandOf(feedback, drive, f32x4.shuffle(signals, lifts, 1, 3, 5, 7), s1, between);
      s1 = f32x4.sub(secondBand, s1);
      s2 = f32x4.add(between, secondBand);
      const second = f32x4.add(between, s2);
      const travels = f32x4.shuffle(first, second, 0, 1, 4, 5);
      fits = inline.always(fitted(fits, signals, lifts, maxPeak));
      fits = inline.always(fitted(fits, travels, f32x4.shuffle(first, second, 2, 3, 6, 7), maxTravel));
      peak = f32x4.pmax(peak, f32x4.abs(signals));
    }
    this.s1 = flushedFloats(s1);
    this.s2 = flushedFloats(s2);
    this.peak = largestLane(peak);
    return -largestLane(f32x4.neg(fits));
  }
}
