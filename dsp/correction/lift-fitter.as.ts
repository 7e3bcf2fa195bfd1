// A vector holds one frame of two channels, as f64. In mono, left and right are one array.
import { Block, lastOf } from '../kernels/arrays.as.ts';
import { flushed, larger, pair, storePair, weighed } from '../kernels/stereo.as.ts';

/** Lowers `fits` until signal + fits * lift stays within the limit. It may come out negative. */
function fitted(fits: v128, signal: v128, lift: v128, limit: v128): v128 {
  const size = f64x2.abs(lift);
  // The signal, with the sign that makes the lift positive.
  const room = f64x2.sub(limit, v128.xor(signal, v128.xor(lift, size)));
  const over = f64x2.gt(f64x2.mul(fits, size), room);
  return v128.any_true(over) ? v128.bitselect(f64x2.div(room, size), fits, over) : fits;
}

/** The signal and the cone are both linear, so their parts tell what any share of the lift would give. */
export class LiftFitter {
  maxPeak: f64 = 0;
  maxTravel: f64 = 0;
  /** Of the last block's signal. */
  peak: f64 = 0;
  /** The cone: the state-variable low-pass of `Cascade`, with its first state scaled by the resonance. */
  private feedback: f64 = 0;
  private drive: f64 = 0;
  private signal1: v128 = f64x2.splat(0);
  private signal2: v128 = f64x2.splat(0);
  private lift1: v128 = f64x2.splat(0);
  private lift2: v128 = f64x2.splat(0);

  /** `resonance` is prewarped. */
  tune(resonance: f64, q: f64): void {
    this.feedback = 2 / (1 + resonance / q + resonance * resonance);
    this.drive = this.feedback * resonance * resonance;
  }

  reset(): void {
    this.signal1 = this.signal2 = this.lift1 = this.lift2 = f64x2.splat(0);
  }

  /** Leaves of the lifted signal what the lift added, and gives the share of that which fits. */
  process(block: Block, lifted: Block): f64 {
    const left = block[0].dataStart;
    const right = lastOf(block).dataStart;
    const liftedLeft = lifted[0].dataStart;
    const liftedRight = lastOf(lifted).dataStart;
    const maxPeak = f64x2.splat(this.maxPeak);
    // The sum of two states in a row is twice the travel.
    const maxTravel = f64x2.splat(2 * this.maxTravel);
    const feedback = f64x2.splat(this.feedback);
    const drive = f64x2.splat(this.drive);
    let a1 = this.signal1;
    let a2 = this.signal2;
    let b1 = this.lift1;
    let b2 = this.lift2;
    let fits = f64x2.splat(1);
    let peak = f64x2.splat(0);
    for (let at: usize = 0, bytes = usize(block[0].byteLength); at < bytes; at += 8) {
      const signal = pair(left + at, right + at);
      const lift = f64x2.sub(pair(liftedLeft + at, liftedRight + at), signal);
      storePair(liftedLeft + at, liftedRight + at, lift);
      const aBand = weighed(feedback, a1, drive, f64x2.sub(signal, a2));
      const bBand = weighed(feedback, b1, drive, f64x2.sub(lift, b2));
      const aNext = f64x2.add(a2, aBand);
      const bNext = f64x2.add(b2, bBand);
      fits = inline.always(fitted(fits, signal, lift, maxPeak));
      fits = inline.always(fitted(fits, f64x2.add(a2, aNext), f64x2.add(b2, bNext), maxTravel));
      peak = f64x2.pmax(peak, f64x2.abs(signal));
      a1 = f64x2.sub(aBand, a1);
      b1 = f64x2.sub(bBand, b1);
      a2 = aNext;
      b2 = bNext;
    }
    this.signal1 = flushed(a1);
    this.signal2 = flushed(a2);
    this.lift1 = flushed(b1);
    this.lift2 = flushed(b2);
    this.peak = larger(peak);
    return -larger(f64x2.neg(fits));
  }
}
