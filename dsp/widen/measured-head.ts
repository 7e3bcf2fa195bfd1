import { RealFft } from '../blocks/fft.ts';
import type { Setup } from '../chain/module.ts';
import { RADIANS_PER_DEGREE, type Geometry } from './geometry.ts';
import { KEMAR, KEMAR_MAX_DEGREES, KEMAR_POINTS, KEMAR_STEP_DEGREES, KEMAR_STEP_HZ } from './kemar.ts';
import type { MidSideDesign } from './mid-side-fir.ts';

const SHORTEST_FILTER_MS = 4;
/** Regularisation: where the divisor is under about this share of the pressure at the ears, the filter tends to unity. */
const MID_FLOOR = 0.05;
/** The same for the side, times sin(alpha): its divisor is that much smaller at low frequencies by nature. */
const SIDE_FLOOR = 0.05;

const AHEAD = KEMAR_MAX_DEGREES / KEMAR_STEP_DEGREES;
const ROW_LENGTH = 2 * (2 * AHEAD + 1);

/** The sound at the nearer ear plus, and minus, that at the farther one, for one source at each of the table's frequencies. */
class Ears {
  sinAngle = 0;
  /** Real and imaginary parts in turn. */
  readonly sum = new Float64Array(2 * KEMAR_POINTS);
  readonly difference = new Float64Array(2 * KEMAR_POINTS);

  lookUp(): void {
    const position = Math.asin(this.sinAngle) / RADIANS_PER_DEGREE / KEMAR_STEP_DEGREES;
    const inner = Math.min(Math.floor(position), AHEAD - 1);
    const outerShare = position - inner;
    this.sum.fill(0);
    this.difference.fill(0);
    for (let point = 0; point < KEMAR_POINTS; point++) {
      for (let side = -1; side <= 1; side += 2) {
        const at = point * ROW_LENGTH + 2 * (AHEAD + side * inner);
        const gain = Math.exp((KEMAR[at] + outerShare * (KEMAR[at + 2 * side] - KEMAR[at])) / 1000);
        const phase = (KEMAR[at + 1] + outerShare * (KEMAR[at + 1 + 2 * side] - KEMAR[at + 1])) / 1000;
        const re = gain * Math.cos(phase);
        const im = gain * Math.sin(phase);
        this.sum[2 * point] += re;
        this.sum[2 * point + 1] += im;
        this.difference[2 * point] += side * re;
        this.difference[2 * point + 1] += side * im;
      }
    }
  }
}

/**
 * Aarts 2000, equations 1 to 13, on a measured head. The determinant of equation 13 is the product of the ears' sum and
 * difference, and so H1 + H2 is the phantom's sum over the real loudspeaker's, and H1 - H2 is the same of the differences.
 * (Equation 12 is printed with the wrong indices; this follows from equations 1 to 6.)
 */
export class MeasuredHead implements MidSideDesign {
  readonly tapCount: number;
  readonly latencyFrames: number;
  private readonly real = new Ears();
  private readonly phantom = new Ears();
  /** A filter at 0 Hz and at the table's frequencies: real and imaginary parts in turn. */
  private readonly response = new Float64Array(2 * (KEMAR_POINTS + 1));
  private readonly fft: RealFft;
  private readonly window: Float64Array;
  private readonly pointsPerBin: number;
  private floor = 0;

  constructor({ rateHz, budgetFrames, arena }: Setup) {
    const size = 2 ** Math.ceil(Math.log2((rateHz * SHORTEST_FILTER_MS) / 1000));
    const latencyFrames = Math.min(budgetFrames, (3 * size) / 8);
    this.tapCount = size;
    this.latencyFrames = latencyFrames;
    this.fft = new RealFft(arena, size);
    this.pointsPerBin = rateHz / size / KEMAR_STEP_HZ;
    // Flat over the inner half of each side.
    this.window = Float64Array.from({ length: size }, (_, n) => {
      const outward = n < latencyFrames ? 1 - n / latencyFrames : (n - latencyFrames) / (size - latencyFrames);
      return Math.sin(Math.PI * Math.max(0.5, outward)) ** 2;
    });
  }

  design(geometry: Geometry, mid: Float64Array, side: Float64Array): void {
    const { real, phantom } = this;
    real.sinAngle = geometry.sinAlpha;
    phantom.sinAngle = geometry.sinAlpha * geometry.ratio;
    real.lookUp();
    phantom.lookUp();
    this.floor = 2 * MID_FLOOR;
    this.divide(phantom.sum, real.sum, geometry);
    this.toTaps(mid);
    this.floor = 2 * SIDE_FLOOR * geometry.sinAlpha;
    this.divide(phantom.difference, real.difference, geometry);
    this.toTaps(side);
  }

  /** The quotient, regularised towards 1 after Tikhonov and held under the boost limit. */
  private divide(wanted: Float64Array, given: Float64Array, { maxGain }: Geometry): void {
    const { response } = this;
    const bias = this.floor * this.floor;
    for (let at = 0; at < given.length; at += 2) {
      const power = given[at] * given[at] + given[at + 1] * given[at + 1] + bias;
      const re = (wanted[at] * given[at] + wanted[at + 1] * given[at + 1] + bias) / power;
      const im = (wanted[at + 1] * given[at] - wanted[at] * given[at + 1]) / power;
      const held = Math.min(1, maxGain / Math.sqrt(re * re + im * im));
      response[at + 2] = held * re;
      response[at + 3] = held * im;
    }
    response[0] = response[2];
  }

  /** Above the table the response fades to 1 within one of its steps. */
  private toTaps(taps: Float64Array): void {
    const { fft, response, window, tapCount } = this;
    for (let bin = 0; bin < fft.re.length; bin++) {
      const position = Math.min(bin * this.pointsPerBin, KEMAR_POINTS + 1);
      const below = Math.min(Math.floor(position), KEMAR_POINTS);
      const share = position - below;
      const inTable = below < KEMAR_POINTS;
      fft.re[bin] = (1 - share) * response[2 * below] + share * (inTable ? response[2 * below + 2] : 1);
      fft.im[bin] = (1 - share) * response[2 * below + 1] + share * (inTable ? response[2 * below + 3] : 0);
    }
    fft.im[tapCount / 2] = 0;
    fft.inverse();
    for (let n = 0; n < tapCount; n++) taps[n] = window[n] * fft.time[(n - this.latencyFrames) & (tapCount - 1)];
  }
}
