import { clamp } from '../blocks/maths.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import { watched } from './correlation.as.ts';
import { Geometry, HEAD_RADIUS_SECONDS } from './geometry.ts';
import { MidSideDesign, MidSideFir } from './mid-side-fir.as.ts';

/** Half the length of the windowed sinc that makes a fractional delay, where the latency leaves that much. */
const SINC_REACH_FRAMES = 16;

/** (-1)^k. */
function alternating(k: i32): f64 {
  return k & 1 ? -1 : 1;
}

/**
 * Aarts 2000, section 3: ideal loudspeakers and a transparent head. For odd h = 2 m + 1, equations 21 to 25 give
 *
 *     H1 - H2 = sin(hA) / sin(A) = 1 + 2 sum of cos(2kA),   H1 + H2 = cos(hA) / cos(A) = (-1)^m + 2 sum of (-1)^(m-k) cos(2kA)
 *
 * over k = 1 to m, and each 2 cos(2kA) is a pair of taps. For any other h those ratios have poles, so the filters of the
 * two nearest odd h are mixed, which keeps them bounded and still exact at low frequencies.
 */
class SimpleModel implements MidSideDesign {
  readonly tapCount: i32;
  readonly latencyFrames: i32;
  private readonly rateHz: f64;

  constructor(setup: Setup) {
    // The outermost taps lie at most (sin(alpha) + sin(beta)) r / c from the middle.
    const outermostFrames = i32(ceil(Math.sqrt(3) * HEAD_RADIUS_SECONDS * setup.rateHz));
    this.latencyFrames = min(setup.budgetFrames, outermostFrames + SINC_REACH_FRAMES);
    this.tapCount = 2 * this.latencyFrames + 1;
    this.rateHz = setup.rateHz;
  }

  design(geometry: Geometry, mid: Float64Array, side: Float64Array): void {
    const h = geometry.ratio;
    const order = (Math.max(h, 1) - 1) / 2;
    const lower = i32(order);
    const upperShare = order - lower;
    mid.fill(0);
    side.fill(0);
    mid[this.latencyFrames] = alternating(lower) * (1 - 2 * upperShare);
    side[this.latencyFrames] = Math.min(h, 1);
    for (let k = 1; k <= lower + 1; k++) {
      const delayFrames = 2 * k * geometry.sinAlpha * HEAD_RADIUS_SECONDS * this.rateHz;
      if (k <= lower) this.addPair(delayFrames, mid, alternating(lower - k) * (1 - 2 * upperShare), side, 1);
      else if (upperShare > 0) this.addPair(delayFrames, mid, upperShare, side, upperShare);
    }
  }

  /** Adds taps `delayFrames` before and after the middle, as sincs under a Blackman window. */
  private addPair(delayFrames: f64, mid: Float64Array, midWeight: f64, side: Float64Array, sideWeight: f64): void {
    const middle = this.latencyFrames;
    const reach = clamp(middle + 1 - delayFrames, 1, SINC_REACH_FRAMES);
    const sine = Math.sin(Math.PI * delayFrames) / Math.PI;
    const last = min(middle, i32(delayFrames + reach));
    for (let n = max(-middle, i32(ceil(delayFrames - reach))); n <= last; n++) {
      const offset = delayFrames - n;
      const cosine = Math.cos((Math.PI * offset) / reach);
      const sinc = abs(offset) < 1e-6 ? 1.0 : (alternating(n) * sine) / offset;
      const tap = sinc * (0.34 + 0.5 * cosine + 0.16 * cosine * cosine);
      mid[middle + n] += midWeight * tap;
      mid[middle - n] += midWeight * tap;
      side[middle + n] += sideWeight * tap;
      side[middle - n] += sideWeight * tap;
    }
  }
}

export function createSimpleModelWidener(setup: Setup): Processor {
  return watched(setup, new MidSideFir(setup, new SimpleModel(setup)));
}
