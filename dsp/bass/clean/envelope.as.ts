import { Floats, floats } from '../../kernels/arrays.as.ts';
import { sumOfLanes } from '../../kernels/floats.as.ts';
import { Controls } from '../controls.as.ts';
import { Analysis } from './analysis.as.ts';
import { BassSpectrum } from './bass-spectrum.as.ts';
import { Partial } from './partial.as.ts';
import { Tracker } from './tracker.as.ts';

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
const MAX_LEAD_SECONDS = 0.003;

/**
 * With look-ahead. The bins of a spectrum add up to the analytic signal in the middle of the window, however fast it
 * changes. So each partial takes its share of what the tracker left over, which on steady notes is nothing.
 */
export class CentredEnvelope implements Envelope {
  private readonly controls: Controls;
  private readonly spectrum: BassSpectrum;
  private readonly tracker: Tracker;
  /** The residual, weighted and moved in time; and then over the sum of the claims to each bin. */
  private readonly re: Floats;
  private readonly im: Floats;
  private readonly widthSquared: f32;

  constructor(controls: Controls, analysis: Analysis) {
    this.controls = controls;
    this.spectrum = analysis.spectrum;
    this.tracker = analysis.tracker;
    this.re = floats(analysis.spectrum.size >> 1);
    this.im = floats(analysis.spectrum.size >> 1);
    this.widthSquared = f32(Math.round((CLAIM_HZ / analysis.spectrum.binHz) ** 2));
  }

  reset(): void {
    // It has no state.
  }

  process(_input: Floats, _output: Floats): void {
    // The spectrum has all that it needs.
  }

  update(): void {
    if (this.tracker.count === 0) return;
    const leadSeconds = Math.min(MAX_LEAD_SECONDS, LEAD_PERIODS / this.controls.cutoffHz);
    const leadPerBin = 2 * Math.PI * this.spectrum.binHz * leadSeconds;
    const binCount = (this.spectrum.topBin + 3) & ~3;
    this.readResidual(binCount, leadPerBin);
    this.divideByClaims(binCount);
    for (let index = 0; index < this.tracker.count; index++)
      this.setAmplitude(this.tracker.partials[index], binCount, leadPerBin);
  }

  private readResidual(binCount: i32, leadPerBin: f64): void {
    const residual = this.tracker.residual;
    const weights = this.spectrum.weights;
    const stepRe = Math.cos(leadPerBin);
    const stepIm = Math.sin(leadPerBin);
    let turnRe = f64(this.spectrum.halfWindowFrames) / this.spectrum.size;
    let turnIm = 0.0;
    for (let bin = 0; bin < binCount; bin++) {
      const re = residual.reAt(bin);
      const im = residual.imAt(bin);
      this.re[bin] = weights[bin] * (re * turnRe - im * turnIm);
      this.im[bin] = weights[bin] * (re * turnIm + im * turnRe);
      const nextRe = turnRe * stepRe - turnIm * stepIm;
      turnIm = turnRe * stepIm + turnIm * stepRe;
      turnRe = nextRe;
    }
  }

  /** How strongly a partial asks for four bins, from `first` on. */
  @inline
  private claimOf(partial: Partial, first: i32): v128 {
    const apart = f32x4.sub(f32x4.add(f32x4.splat(f32(first)), f32x4(0, 1, 2, 3)), f32x4.splat(f32(partial.bin)));
    const power = f32x4.splat(f32(partial.present ? partial.power : 0));
    return f32x4.div(power, f32x4.add(f32x4.splat(this.widthSquared), f32x4.mul(apart, apart)));
  }

  private divideByClaims(binCount: i32): void {
    for (let bin = 0; bin < binCount; bin += 4) {
      let total = f32x4.splat(1e-28);
      for (let index = 0; index < this.tracker.count; index++)
        total = f32x4.add(total, this.claimOf(this.tracker.partials[index], bin));
      v128.store(this.re.addressOf(bin), f32x4.div(v128.load(this.re.addressOf(bin)), total));
      v128.store(this.im.addressOf(bin), f32x4.div(v128.load(this.im.addressOf(bin)), total));
    }
  }

  private setAmplitude(partial: Partial, binCount: i32, leadPerBin: f64): void {
    let shareRe = f32x4.splat(0);
    let shareIm = shareRe;
    for (let bin = 0; bin < binCount; bin += 4) {
      const claim = this.claimOf(partial, bin);
      shareRe = f32x4.add(shareRe, f32x4.mul(claim, v128.load(this.re.addressOf(bin))));
      shareIm = f32x4.add(shareIm, f32x4.mul(claim, v128.load(this.im.addressOf(bin))));
    }
    const cos = partial.weight * Math.cos(leadPerBin * partial.bin);
    const sin = partial.weight * Math.sin(leadPerBin * partial.bin);
    const re = partial.re * cos - partial.im * sin + sumOfLanes(shareRe);
    const im = partial.re * sin + partial.im * cos + sumOfLanes(shareIm);
    partial.amplitude = Math.sqrt(re * re + im * im);
  }
}
