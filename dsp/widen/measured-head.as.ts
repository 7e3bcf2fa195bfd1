import { RealFft } from '../blocks/fft.as.ts';
import { powerOfTwoOver } from '../blocks/maths.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import { watched } from './correlation.as.ts';
import { Geometry, RADIANS_PER_DEGREE } from './geometry.ts';
import { KEMAR, KEMAR_MAX_DEGREES, KEMAR_POINTS, KEMAR_STEP_DEGREES, KEMAR_STEP_HZ } from './kemar.as.ts';
import { MidSideDesign, MidSideFir } from './mid-side-fir.as.ts';

const SHORTEST_FILTER_MS = 4;
/** Regularisation: where the divisor is under about this share of the pressure at the ears, the filter tends to unity. */
const MID_FLOOR = 0.05;
/** The same for the side, times sin(alpha): its divisor is that much smaller at low frequencies by nature. */
const SIDE_FLOOR = 0.05;

const AHEAD = i32(f64(KEMAR_MAX_DEGREES) / KEMAR_STEP_DEGREES);
const ROW_LENGTH = 2 * (2 * AHEAD + 1);

/** The table's value, in nepers or radians, on the way from one entry to another. */
function between(from: i32, to: i32, share: f64): f64 {
  return (KEMAR[from] + share * (f64(KEMAR[to]) - KEMAR[from])) / 1000;
}

/** The sound at the nearer ear plus, and minus, that at the farther one, for one source at each of the table's frequencies. */
class Ears {
  /** Real and imaginary parts in turn. */
  readonly sum: Float64Array = new Float64Array(2 * KEMAR_POINTS);
  readonly difference: Float64Array = new Float64Array(2 * KEMAR_POINTS);

  lookUp(sinAngle: f64): void {
    const position = Math.asin(sinAngle) / RADIANS_PER_DEGREE / KEMAR_STEP_DEGREES;
    const inner = min(i32(position), AHEAD - 1);
    this.sum.fill(0);
    this.difference.fill(0);
    for (let point = 0; point < KEMAR_POINTS; point++) {
      for (let side = -1; side <= 1; side += 2) {
        const at = point * ROW_LENGTH + 2 * (AHEAD + side * inner);
        const gain = Math.exp(between(at, at + 2 * side, position - inner));
        const phase = between(at + 1, at + 1 + 2 * side, position - inner);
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
class MeasuredHead implements MidSideDesign {
  readonly tapCount: i32;
  readonly latencyFrames: i32;
  private readonly real: Ears = new Ears();
  private readonly phantom: Ears = new Ears();
  /** A filter at 0 Hz and at the table's frequencies: real and imaginary parts in turn. */
  private readonly response: Float64Array = new Float64Array(2 * (KEMAR_POINTS + 1));
  private readonly fft: RealFft;
  private readonly window: Float64Array;
  private readonly pointsPerBin: f64;

  constructor(setup: Setup) {
    const size = powerOfTwoOver((setup.rateHz * SHORTEST_FILTER_MS) / 1000);
    const middle = min(setup.budgetFrames, (3 * size) >> 3);
    this.tapCount = size;
    this.latencyFrames = middle;
    this.fft = new RealFft(size);
    this.pointsPerBin = setup.rateHz / size / KEMAR_STEP_HZ;
    // Flat over the inner half of each side.
    this.window = new Float64Array(size);
    for (let n = 0; n < size; n++) {
      const outward = n < middle ? 1 - f64(n) / middle : f64(n - middle) / (size - middle);
      this.window[n] = Math.sin(Math.PI * Math.max(0.5, outward)) ** 2;
    }
  }

  design(geometry: Geometry, mid: Float64Array, side: Float64Array): void {
    this.real.lookUp(geometry.sinAlpha);
    this.phantom.lookUp(geometry.sinAlpha * geometry.ratio);
    this.divide(this.phantom.sum, this.real.sum, 2 * MID_FLOOR, geometry.maxGain);
    this.toTaps(mid);
    this.divide(this.phantom.difference, this.real.difference, 2 * SIDE_FLOOR * geometry.sinAlpha, geometry.maxGain);
    this.toTaps(side);
  }

  /** The quotient, regularised towards 1 after Tikhonov and held under the boost limit. */
  private divide(wanted: Float64Array, given: Float64Array, floor: f64, maxGain: f64): void {
    const response = this.response;
    const bias = floor * floor;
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
    const fft = this.fft;
    const response = this.response;
    for (let bin = 0; bin < fft.re.length; bin++) {
      const position = Math.min(bin * this.pointsPerBin, KEMAR_POINTS + 1);
      const below = min(i32(position), KEMAR_POINTS);
      const share = position - below;
      const inTable = below < KEMAR_POINTS;
      fft.re[bin] = (1 - share) * response[2 * below] + share * (inTable ? response[2 * below + 2] : 1);
      fft.im[bin] = (1 - share) * response[2 * below + 1] + share * (inTable ? response[2 * below + 3] : 0);
    }
    fft.im[fft.size >> 1] = 0;
    fft.inverse();
    for (let n = 0; n < fft.size; n++) taps[n] = this.window[n] * fft.time[(n - this.latencyFrames) & (fft.size - 1)];
  }
}

export function createMeasuredHeadWidener(setup: Setup): Processor {
  return watched(setup, new MidSideFir(setup, new MeasuredHead(setup)));
}
