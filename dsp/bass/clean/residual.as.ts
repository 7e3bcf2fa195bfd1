import { clamp, interpolate } from '../../blocks/maths.ts';
import { weighed } from '../../kernels/stereo.as.ts';
import { MIN_POWER } from '../generator.as.ts';
import { BassSpectrum, SHAPE_STEPS } from './bass-spectrum.as.ts';
import { Partial } from './partial.as.ts';

/** No partial lies under this. */
export const LOWEST_HZ = 14;

/**
 * The spectrum less all the partials. Each is fitted to what the others leave, so that a neighbour's leakage does not shake
 * its phase: the harmonics would multiply that into intermodulation.
 */
export class Residual {
  /** Each bin's real and imaginary part, which make one vector. */
  private readonly values: Float64Array;
  private readonly spectrum: BassSpectrum;
  /** What `fit` reads from a tone's own spectrum: its height, and its slope for each bin that the tone is off. */
  private readonly heightGain: f64;
  private readonly slopeGain: f64;

  constructor(spectrum: BassSpectrum) {
    const shape = spectrum.shape;
    const nextBin = (spectrum.reachBins + 1) * SHAPE_STEPS;
    const quarterBin = SHAPE_STEPS >> 2;
    this.spectrum = spectrum;
    this.heightGain = (2 + shape[nextBin]) / 3;
    this.slopeGain = 2 * (shape[nextBin - quarterBin] - shape[nextBin + quarterBin]);
    this.values = new Float64Array(spectrum.size);
  }

  @inline
  reAt(bin: i32): f64 {
    return this.values[2 * bin];
  }

  @inline
  imAt(bin: i32): f64 {
    return this.values[2 * bin + 1];
  }

  /** Starts from the whole of the latest spectrum. */
  restart(): void {
    const spectrum = this.spectrum;
    for (let bin = 0, end = spectrum.topBin + 3; bin < end; bin++) {
      this.values[2 * bin] = spectrum.re[bin];
      this.values[2 * bin + 1] = spectrum.im[bin];
    }
  }

  /** Adds a partial's spectrum to the residual, or takes it away: the lobe at its frequency, and the one at minus that. */
  addPartial(partial: Partial, sign: f64): void {
    const reachBins = this.spectrum.reachBins;
    const first = i32(partial.bin) + 1 - reachBins;
    const end = min(first + 2 * reachBins, this.spectrum.topBin + 3);
    const place = (first + reachBins - partial.bin) * SHAPE_STEPS;
    const part = f64x2.splat(place - floor(place));
    const value = f64x2(sign * partial.re, sign * partial.im);
    const conjugate = f64x2(sign * partial.re, -sign * partial.im);
    const values = this.values.dataStart;
    let shape = this.spectrum.shape.dataStart + (i32(place) << 3);
    for (let bin = first; bin < end; bin++, shape += SHAPE_STEPS << 3) {
      const lower = v128.load64_splat(shape);
      const height = f64x2.add(lower, f64x2.mul(part, f64x2.sub(v128.load64_splat(shape, 8), lower)));
      const at = values + (abs(bin) << 4);
      v128.store(at, f64x2.add(v128.load(at), f64x2.mul(height, bin < 0 ? conjugate : value)));
    }
  }

  /** One step towards the amplitude, phase and frequency that leave no height and no slope in the residual. */
  fit(partial: Partial): void {
    const spectrum = this.spectrum;
    const bin = min(spectrum.topBin, i32(partial.bin));
    // A cubic B-spline and its derivative read between the bins without a jump from one to the next.
    const t = Math.min(1, partial.bin - bin);
    const u = 1 - t;
    const height = this.around(bin, (u * u * u) / 6, nearHeight(t), nearHeight(u), (t * t * t) / 6);
    const slope = this.around(bin, (-u * u) / 2, -t * (2 - 1.5 * t), u * (2 - 1.5 * u), (t * t) / 2);
    this.addPartial(partial, 1);
    const re = (partial.re += f64x2.extract_lane(height, 0) / this.heightGain);
    const im = (partial.im += f64x2.extract_lane(height, 1) / this.heightGain);
    const power = re * re + im * im;
    const along = f64x2.extract_lane(slope, 0) * re + f64x2.extract_lane(slope, 1) * im;
    const step = clamp(along / (this.slopeGain * power + MIN_POWER), -1, 1);
    partial.bin = Math.max(LOWEST_HZ / spectrum.binHz, partial.bin + step);
    this.addPartial(partial, -1);
    partial.weight = interpolate(spectrum.weights, partial.bin);
    partial.power = power * partial.weight * partial.weight;
  }

  /** The weighted sum of the four bins from `bin - 1` on. */
  @inline
  private around(bin: i32, a: f64, b: f64, c: f64, d: f64): v128 {
    const at = this.values.dataStart + ((bin - 1) << 4);
    const lower = weighed(f64x2.splat(a), v128.load(at), f64x2.splat(b), v128.load(at, 16));
    return f64x2.add(lower, weighed(f64x2.splat(c), v128.load(at, 32), f64x2.splat(d), v128.load(at, 48)));
  }
}

/** The B-spline at a distance of up to 1. */
function nearHeight(x: f64): f64 {
  return 2.0 / 3 - x * x * (1 - x / 2);
}
