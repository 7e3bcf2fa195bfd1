// A vector holds one frame of two channels, as f64. In mono, left and right are one array.
import { DelayLine } from '../blocks/delay.as.ts';
import { gainToDb, prewarp } from '../blocks/maths.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block, doubles, lastOf } from '../kernels/arrays.as.ts';
import { flushed, pair, storePair, weighed } from '../kernels/stereo.as.ts';
import { Envelope } from './envelope.as.ts';

/** One signal's Butterworth state-variable filter, which splits a quantum into high + band + low. */
class Split {
  /** Scaled by the corner, which shortens the wait from one frame to the next. */
  s1: v128 = f64x2.splat(0);
  s2: v128 = f64x2.splat(0);
  /** The band and the low part of each frame in turn. */
  readonly parts: usize;

  constructor(frames: i32) {
    this.parts = doubles(4 * frames).dataStart;
  }

  reset(): void {
    this.s1 = this.s2 = f64x2.splat(0);
  }

  bandAt(frame: i32): v128 {
    return v128.load(this.parts + (frame << 5));
  }

  lowAt(frame: i32): v128 {
    return v128.load(this.parts + (frame << 5), 16);
  }
}

/** The depth at which root band + root^2 low has come down to `room`, for each channel; 0 if it never exceeds that. */
export function depthFor(band: v128, low: v128, room: v128): v128 {
  const twice = f64x2.add(room, room);
  const root = f64x2.sqrt(weighed(band, band, f64x2.add(low, low), twice));
  const one = f64x2.splat(1);
  // pmax gives its first argument for the NaN of no solution.
  return f64x2.sub(one, f64x2.div(one, f64x2.pmax(one, f64x2.div(f64x2.add(band, root), twice))));
}

/**
 * A low shelf whose depth follows a side chain, with look-ahead. For root = 1 - depth, high + root band + root^2 low is a
 * shelf with a gain of root^2 and no bump or dip. So the side chain's parts tell what it would be at any depth.
 *
 * For each quantum: `split`, fill `envelope.depths` from `sideChain`, and `apply`.
 */
export class DynamicShelf {
  readonly sideChain: Split;
  readonly envelope: Envelope;
  private readonly rateHz: f64;
  private readonly signal: Split;
  private readonly lookAhead: DelayLine;
  /** The prewarped corner. The filters move to it over a quantum, or start there after a reset. */
  private tuning: f64 = 0;
  private lastTuning: f64 = 0;
  /** That of the last frame. */
  private depth: f64 = 0;

  /** It looks ahead by the whole of its budget. */
  constructor(setup: Setup, envelope: Envelope) {
    this.sideChain = new Split(setup.quantumFrames);
    this.envelope = envelope;
    this.rateHz = setup.rateHz;
    this.signal = new Split(setup.quantumFrames);
    this.lookAhead = new DelayLine(setup.channels, setup.budgetFrames);
  }

  tune(cornerHz: f64): void {
    this.tuning = prewarp(cornerHz, this.rateHz);
  }

  reset(): void {
    this.sideChain.reset();
    this.envelope.reset();
    this.signal.reset();
    this.lookAhead.reset();
    this.depth = this.lastTuning = 0;
  }

  /** How far the last quantum's lowest frequencies were turned down. */
  reductionDb(): f64 {
    return 2 * gainToDb(1 / (1 - this.envelope.deepest));
  }

  /** Delays the signal in place, and splits it and the side chain. Side by side, the two filters take the time of one. */
  split(block: Block, side: Block): void {
    const frames = block[0].length;
    const left = block[0].dataStart;
    const right = lastOf(block).dataStart;
    const sideLeft = side[0].dataStart;
    const sideRight = lastOf(side).dataStart;
    this.lookAhead.process(block);
    const sideChain = this.sideChain;
    const signal = this.signal;
    const sideParts = sideChain.parts;
    const signalParts = signal.parts;
    let g = this.lastTuning > 0 ? this.lastTuning : this.tuning;
    const step = (this.tuning - g) / frames;
    const runBytes: usize = step === 0 ? frames << 3 : 8;
    const half = f64x2.splat(0.5);
    let a1 = sideChain.s1;
    let a2 = sideChain.s2;
    let b1 = signal.s1;
    let b2 = signal.s2;
    for (let at: usize = 0; at < usize(frames) << 3;) {
      const rescale = f64x2.splat((g + step) / g);
      g += step;
      a1 = f64x2.mul(a1, rescale);
      b1 = f64x2.mul(b1, rescale);
      const feedback = f64x2.splat(2 / (1 + g * (g + Math.SQRT2)));
      const drive = f64x2.mul(feedback, f64x2.splat(g * g));
      const damping = f64x2.splat(Math.SQRT1_2 / g);
      for (const end = at + runBytes; at < end; at += 8) {
        // Twice the band-pass output, times the corner.
        let rise = weighed(feedback, a1, drive, f64x2.sub(pair(sideLeft + at, sideRight + at), a2));
        v128.store(sideParts + 4 * at, f64x2.mul(damping, rise));
        v128.store(sideParts + 4 * at, f64x2.add(a2, f64x2.mul(half, rise)), 16);
        a1 = f64x2.sub(rise, a1);
        a2 = f64x2.add(a2, rise);
        rise = weighed(feedback, b1, drive, f64x2.sub(pair(left + at, right + at), b2));
        v128.store(signalParts + 4 * at, f64x2.mul(damping, rise));
        v128.store(signalParts + 4 * at, f64x2.add(b2, f64x2.mul(half, rise)), 16);
        b1 = f64x2.sub(rise, b1);
        b2 = f64x2.add(b2, rise);
      }
    }
    sideChain.s1 = flushed(a1);
    sideChain.s2 = flushed(a2);
    signal.s1 = flushed(b1);
    signal.s2 = flushed(b2);
    this.lastTuning = this.tuning;
  }

  /** In place. Where the depth is 0 the sample stays exactly as it is. */
  apply(block: Block): void {
    let left = block[0].dataStart;
    let right = lastOf(block).dataStart;
    const signal = this.signal;
    const depths = this.envelope.depths;
    const cellFrames = this.envelope.cellFrames;
    if (!this.envelope.process()) return;
    const share = 1.0 / cellFrames;
    const two = f64x2.splat(2);
    for (let cell = 0, n = 0; cell < depths.length; cell++) {
      const step = f64x2.splat((depths[cell] - this.depth) * share);
      let depth = f64x2.splat(this.depth);
      for (const end = n + cellFrames; n < end; n++, left += 8, right += 8) {
        depth = f64x2.add(depth, step);
        const bass = f64x2.add(signal.bandAt(n), f64x2.mul(f64x2.sub(two, depth), signal.lowAt(n)));
        storePair(left, right, f64x2.sub(pair(left, right), f64x2.mul(depth, bass)));
      }
      this.depth = depths[cell];
    }
  }
}
