import { SILENCE } from '../generator.ts';
import type { Partial } from './partial.ts';
import { SHAPE_STEPS, type BassSpectrum } from './bass-spectrum.ts';

/** No partial lies under this. */
export const LOWEST_HZ = 14;

/**
 * The spectrum less all the partials. Each is fitted to what the others leave, so that a neighbour's leakage does not shake
 * its phase: the harmonics would multiply that into intermodulation.
 */
export class Residual {
  readonly re: Float64Array;
  readonly im: Float64Array;
  private readonly spectrum: BassSpectrum;
  /** What `fit` reads from a tone's own spectrum: its height, and its slope for each bin that the tone is off. */
  private readonly heightGain: number;
  private readonly slopeGain: number;

  constructor(spectrum: BassSpectrum) {
    const shapeAt = (bins: number): number => spectrum.shape[(spectrum.reachBins + bins) * SHAPE_STEPS];
    this.spectrum = spectrum;
    this.heightGain = (2 + shapeAt(1)) / 3;
    this.slopeGain = 2 * (shapeAt(0.75) - shapeAt(1.25));
    this.re = new Float64Array(spectrum.size / 2);
    this.im = new Float64Array(spectrum.size / 2);
  }

  /** Starts from the whole of the latest spectrum. */
  restart(): void {
    const { re, im, topBin } = this.spectrum;
    for (let bin = 0; bin < topBin + 3; bin++) {
      this.re[bin] = re[bin];
      this.im[bin] = im[bin];
    }
  }

  /** Adds a partial's spectrum to the residual, or takes it away: the lobe at its frequency, and the one at minus that. */
  addPartial(partial: Partial, sign: number): void {
    const { shape, reachBins, topBin } = this.spectrum;
    const { re: residualRe, im: residualIm } = this;
    const first = Math.floor(partial.bin) + 1 - reachBins;
    const end = Math.min(first + 2 * reachBins, topBin + 3);
    const place = (first + reachBins - partial.bin) * SHAPE_STEPS;
    const part = place - Math.floor(place);
    const re = sign * partial.re;
    const im = sign * partial.im;
    for (let bin = first | 0, at = place | 0; bin < end; bin++, at += SHAPE_STEPS) {
      const height = shape[at] + part * (shape[at + 1] - shape[at]);
      const to = Math.abs(bin);
      residualRe[to] += height * re;
      residualIm[to] += height * (bin < 0 ? -im : im);
    }
  }

  /** One step towards the amplitude, phase and frequency that leave no height and no slope in the residual. */
  fit(partial: Partial): void {
    const { re: residualRe, im: residualIm } = this;
    const { weights, topBin, binHz } = this.spectrum;
    const bin = Math.min(topBin, partial.bin) | 0;
    // A cubic B-spline and its derivative read between the bins without a jump from one to the next.
    const t = Math.min(1, partial.bin - bin);
    const u = 1 - t;
    let heightRe = 0;
    let heightIm = 0;
    let slopeRe = 0;
    let slopeIm = 0;
    for (let side = -1; side <= 1; side += 2) {
      const near = side < 0 ? bin : bin + 1;
      const x = side < 0 ? t : u;
      const y = 1 - x;
      const nearHeight = 2 / 3 - x * x * (1 - x / 2);
      const farHeight = (y * y * y) / 6;
      const nearSlope = side * x * (2 - 1.5 * x);
      const farSlope = (side * y * y) / 2;
      heightRe += nearHeight * residualRe[near] + farHeight * residualRe[near + side];
      heightIm += nearHeight * residualIm[near] + farHeight * residualIm[near + side];
      slopeRe += nearSlope * residualRe[near] + farSlope * residualRe[near + side];
      slopeIm += nearSlope * residualIm[near] + farSlope * residualIm[near + side];
    }
    this.addPartial(partial, 1);
    const re = (partial.re += heightRe / this.heightGain);
    const im = (partial.im += heightIm / this.heightGain);
    const power = re * re + im * im;
    const step = (slopeRe * re + slopeIm * im) / (this.slopeGain * power + SILENCE * SILENCE);
    partial.bin = Math.max(LOWEST_HZ / binHz, partial.bin + Math.max(-1, Math.min(1, step)));
    this.addPartial(partial, -1);
    const below = partial.bin | 0;
    partial.weight = weights[below] + (partial.bin - below) * (weights[below + 1] - weights[below]);
    partial.power = power * partial.weight * partial.weight;
  }
}
