// AssemblyScript. A vector holds one frame of two channels, as f64. In mono, left and right are one array.
import { flushed, pair, storePair, weighed } from '../../kernels/parts/stereo.as';
import { Envelope } from './envelope.as';
import { LookAhead } from './look-ahead.as';

/** As `HIGHEST_FREQUENCY` in cascade.ts. */
const HIGHEST_FREQUENCY: f64 = 0.49;

/** A Butterworth state-variable filter, which splits a quantum into high + band + low. */
class Split {
  /** The prewarped corner. The filter moves to it over a quantum, or starts there after a reset. */
  tuning: f64 = 0;
  /** Both hold the two channels in turn. */
  private readonly band: StaticArray<f64>;
  private readonly low: StaticArray<f64>;
  private lastTuning: f64 = 0;
  private s1: v128 = f64x2.splat(0);
  private s2: v128 = f64x2.splat(0);

  constructor(frames: i32) {
    this.band = new StaticArray<f64>(2 * frames);
    this.low = new StaticArray<f64>(2 * frames);
  }

  reset(): void {
    this.s1 = this.s2 = f64x2.splat(0);
    this.lastTuning = 0;
  }

  bandAt(frame: i32): v128 {
    return v128.load(changetype<usize>(this.band) + (frame << 4));
  }

  lowAt(frame: i32): v128 {
    return v128.load(changetype<usize>(this.low) + (frame << 4));
  }

  process(left: usize, right: usize): void {
    const frames = this.low.length >> 1;
    const band = changetype<usize>(this.band);
    const low = changetype<usize>(this.low);
    let g = this.lastTuning > 0 ? this.lastTuning : this.tuning;
    const step = (this.tuning - g) / frames;
    const damping = f64x2.splat(Math.SQRT2);
    let a1 = damping;
    let a2 = damping;
    let a3 = damping;
    let s1 = this.s1;
    let s2 = this.s2;
    for (let n = 0; n < frames; n++) {
      if (n === 0 || step !== 0) {
        g += step;
        a1 = f64x2.splat(1 / (1 + g * (g + Math.SQRT2)));
        a2 = f64x2.mul(a1, f64x2.splat(g));
        a3 = f64x2.mul(a2, f64x2.splat(g));
      }
      const difference = f64x2.sub(pair(left + (n << 3), right + (n << 3)), s2);
      const first = weighed(a1, s1, a2, difference);
      const rise = weighed(a2, s1, a3, difference);
      v128.store(band + (n << 4), f64x2.mul(damping, first));
      v128.store(low + (n << 4), f64x2.add(s2, rise));
      s1 = f64x2.add(first, f64x2.sub(first, s1));
      s2 = f64x2.add(s2, f64x2.add(rise, rise));
    }
    this.s1 = flushed(s1);
    this.s2 = flushed(s2);
    this.lastTuning = this.tuning;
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
 * For each quantum: `sideChain.process`, fill `envelope.depths`, and `process`.
 */
export class DynamicShelf {
  readonly sideChain: Split;
  readonly envelope: Envelope;
  private readonly rateHz: f64;
  private readonly signal: Split;
  private readonly lookAhead: LookAhead;
  /** That of the last frame. */
  private depth: f64 = 0;

  constructor(rateHz: f64, quantumFrames: i32, lookAheadFrames: i32, envelope: Envelope) {
    this.sideChain = new Split(quantumFrames);
    this.envelope = envelope;
    this.rateHz = rateHz;
    this.signal = new Split(quantumFrames);
    this.lookAhead = new LookAhead(lookAheadFrames);
  }

  tune(cornerHz: f64): void {
    this.sideChain.tuning = this.signal.tuning = Math.tan(Math.PI * min(cornerHz / this.rateHz, HIGHEST_FREQUENCY));
  }

  reset(): void {
    this.sideChain.reset();
    this.envelope.reset();
    this.signal.reset();
    this.lookAhead.reset();
    this.depth = 0;
  }

  /** How far the last quantum's lowest frequencies were turned down. */
  reductionDb(): f64 {
    return (40 / Math.LN10) * Math.log(1 / (1 - this.envelope.deepest));
  }

  /** In place. Where the depth is 0 the sample stays exactly as it is. */
  process(left: usize, right: usize): void {
    const signal = this.signal;
    const depths = this.envelope.depths;
    const cellFrames = this.envelope.cellFrames;
    this.lookAhead.process(left, right, depths.length * cellFrames);
    signal.process(left, right);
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
