import type { Setup } from '../chain/module.ts';
import { HEAD_RADIUS_SECONDS, type Geometry } from './geometry.ts';
import type { MidSideDesign } from './mid-side-fir.ts';

/** Half the length of the windowed sinc that makes a fractional delay, where the latency leaves that much. */
const SINC_REACH_FRAMES = 16;

/**
 * Aarts 2000, section 3: ideal loudspeakers and a transparent head. For odd h = 2 m + 1, equations 21 to 25 give
 *
 *     H1 - H2 = sin(hA) / sin(A) = 1 + 2 sum of cos(2kA),   H1 + H2 = cos(hA) / cos(A) = (-1)^m + 2 sum of (-1)^(m-k) cos(2kA)
 *
 * over k = 1 to m, and each 2 cos(2kA) is a pair of taps. For any other h those ratios have poles, so the filters of the
 * two nearest odd h are mixed, which keeps them bounded and still exact at low frequencies.
 */
export class SimpleModel implements MidSideDesign {
  readonly tapCount: number;
  readonly latencyFrames: number;
  private readonly rateHz: number;
  private delayFrames = 0;
  private midWeight = 0;
  private sideWeight = 0;

  constructor({ rateHz, budgetFrames }: Setup) {
    // The outermost taps lie at most (sin(alpha) + sin(beta)) r / c from the middle.
    this.latencyFrames = Math.min(
      budgetFrames,
      Math.ceil(Math.sqrt(3) * HEAD_RADIUS_SECONDS * rateHz) + SINC_REACH_FRAMES,
    );
    this.tapCount = 2 * this.latencyFrames + 1;
    this.rateHz = rateHz;
  }

  design(geometry: Geometry, mid: Float64Array, side: Float64Array): void {
    const h = geometry.ratio;
    const order = (Math.max(h, 1) - 1) / 2;
    const lower = Math.floor(order);
    const upperShare = order - lower;
    mid.fill(0);
    side.fill(0);
    mid[this.latencyFrames] = (1 - 2 * (lower & 1)) * (1 - 2 * upperShare);
    side[this.latencyFrames] = Math.min(h, 1);
    for (let k = 1; k <= lower + 1; k++) {
      this.delayFrames = 2 * k * geometry.sinAlpha * HEAD_RADIUS_SECONDS * this.rateHz;
      this.sideWeight = k > lower ? upperShare : 1;
      this.midWeight = k > lower ? upperShare : (1 - 2 * ((lower - k) & 1)) * (1 - 2 * upperShare);
      if (this.sideWeight > 0) this.addPair(mid, side);
    }
  }

  /** Adds taps `delayFrames` before and after the middle, as sincs under a Blackman window. */
  private addPair(mid: Float64Array, side: Float64Array): void {
    const { delayFrames, latencyFrames: middle } = this;
    const reach = Math.max(1, Math.min(SINC_REACH_FRAMES, middle + 1 - delayFrames));
    const sine = Math.sin(Math.PI * delayFrames) / Math.PI;
    const last = Math.min(middle, Math.floor(delayFrames + reach));
    for (let n = Math.ceil(delayFrames - reach); n <= last; n++) {
      const offset = delayFrames - n;
      const cosine = Math.cos((Math.PI * offset) / reach);
      const sinc = Math.abs(offset) < 1e-6 ? 1 : ((1 - 2 * (n & 1)) * sine) / offset;
      const tap = sinc * (0.34 + 0.5 * cosine + 0.16 * cosine * cosine);
      mid[middle + n] += this.midWeight * tap;
      mid[middle - n] += this.midWeight * tap;
      side[middle + n] += this.sideWeight * tap;
      side[middle - n] += this.sideWeight * tap;
    }
  }
}
