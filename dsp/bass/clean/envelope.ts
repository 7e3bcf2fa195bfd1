import type { Floats } from '../../kernels/arena.ts';
import type { GeneratorSetup } from '../generator.ts';
import type { BassSpectrum } from './bass-spectrum.ts';
import type { Tracker } from './tracker.ts';

/** A window long enough to tell two bass notes apart smears a kick. This gives each partial the amplitude of the moment. */
export interface Envelope {
  reset(): void;
  /** Sees every block, and may add to the output. */
  process(input: Floats, output: Floats): void;
  /** Sets each partial's `amplitude`, once the tracker has moved on. */
  update(): void;
}

/** A partial's claim to the residual halves this far from it. */
const CLAIM_HZ = 25;
/** HFIL delays the harmonics by about this many periods of the cutoff, so their envelope is read that much earlier. */
const LEAD_PERIODS = 0.25;
const MAX_LEAD_MS = 3;

/**
 * With look-ahead. The bins of a spectrum add up to the analytic signal in the middle of the window, however fast it
 * changes. So each partial takes its share of what the tracker left over, which on steady notes is nothing.
 */
export class CentredEnvelope implements Envelope {
  private readonly setup: GeneratorSetup;
  private readonly spectrum: BassSpectrum;
  private readonly tracker: Tracker;
  private readonly residualRe: Floats;
  private readonly residualIm: Floats;
  /** Four values for each partial: its bin and its power, and then its share's real and imaginary parts. */
  private readonly claims: Floats;
  private readonly widthSquared: number;

  constructor(setup: GeneratorSetup, spectrum: BassSpectrum, tracker: Tracker) {
    this.setup = setup;
    this.spectrum = spectrum;
    this.tracker = tracker;
    this.residualRe = setup.arena.floats(spectrum.size / 2);
    this.residualIm = setup.arena.floats(spectrum.size / 2);
    this.claims = setup.arena.floats(4 * tracker.partials.length);
    this.widthSquared = Math.round((CLAIM_HZ / spectrum.binHz) ** 2);
  }

  reset(): void {
    // It has no state.
  }

  process(): void {
    // The spectrum has all that it needs.
  }

  update(): void {
    const { residualRe, residualIm, claims, tracker } = this;
    const { partials, count, residual } = tracker;
    const { weights, topBin, binHz, halfWindowFrames, size } = this.spectrum;
    if (count === 0) return;
    const leadPerBin = 2 * Math.PI * binHz * Math.min(MAX_LEAD_MS / 1000, LEAD_PERIODS / this.setup.controls.cutoffHz);
    const stepRe = Math.cos(leadPerBin);
    const stepIm = Math.sin(leadPerBin);
    const binCount = (topBin + 3) & ~3;
    for (let bin = 0, turnRe = halfWindowFrames / size, turnIm = 0; bin < binCount; bin++) {
      residualRe[bin] = weights[bin] * (residual.re[bin] * turnRe - residual.im[bin] * turnIm);
      residualIm[bin] = weights[bin] * (residual.re[bin] * turnIm + residual.im[bin] * turnRe);
      const nextRe = turnRe * stepRe - turnIm * stepIm;
      turnIm = turnRe * stepIm + turnIm * stepRe;
      turnRe = nextRe;
    }
    for (let index = 0; index < count; index++) {
      claims[4 * index] = partials[index].bin;
      claims[4 * index + 1] = partials[index].present ? partials[index].power : 0;
    }
    this.setup.arena.kernels.bassShare(
      residualRe.byteOffset,
      residualIm.byteOffset,
      binCount,
      claims.byteOffset,
      count,
      this.widthSquared,
    );
    for (let index = 0; index < count; index++) {
      const partial = partials[index];
      const cos = partial.weight * Math.cos(leadPerBin * partial.bin);
      const sin = partial.weight * Math.sin(leadPerBin * partial.bin);
      const re = partial.re * cos - partial.im * sin + claims[4 * index + 2];
      const im = partial.re * sin + partial.im * cos + claims[4 * index + 3];
      partial.amplitude = Math.sqrt(re * re + im * im);
    }
  }
}
