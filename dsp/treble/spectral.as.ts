import { Fft } from '../blocks/fft.as.ts';
import { clamp } from '../blocks/maths.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block, Floats, floats } from '../kernels/arrays.as.ts';
import { clearBytes } from '../kernels/doubles.as.ts';
import { addPowers, addWeighed, clearFloats, slide, sumBetween, weigh } from '../kernels/floats.as.ts';
import { Continuation, PARTS, SILENT_POWER } from './continuation.as.ts';
import { Generator, HOP_QUANTA, RECTIFIER_GAIN, Request, shortSpectra } from './generator.as.ts';
import { addInQuadrature, turnByPhase } from './phase.as.ts';
import { Scatter } from './scatter.as.ts';
import { Spectra } from './spectra.as.ts';

/** The quantum of a hop in which a frame's work ends. */
const LAST_STEP = 2;
/** The filters' edges fall from 1 to 0 over this many bins. */
const SKIRT_BINS = 2;
/** A part gets at most this times the power gain of the whole band, so the gaps between harmonics stay gaps. */
const MAX_LIFT = 30;

/** A filter's gain at a bin. */
function passed(bin: f64, low: f64, high: f64): f64 {
  return clamp(0.5 + Math.min(bin - low, high - bin) / SKIRT_BINS, 0, 1);
}

/**
 * Larsen and Aarts' Fig. 8 (FIL1, nonlinearity, FIL2, G) on overlapping frames, where real weights on the bins are
 * linear-phase filters.
 *
 * FIL1 gives the analytic signal z. A rectifier's output is |Re z| = |z| (2 / pi + 4 / (3 pi) cos 2 arg z - ...), and only
 * the second term has its band in FIL2. That term, z * z / |z|, is made alone, and z is oversampled at least twice: the
 * higher terms, which alias at any rate, never arise.
 */
export class SpectralGenerator implements Generator {
  readonly latencyFrames: i32;
  private readonly request: Request;
  private readonly binHz: f64;
  private readonly spectra: Spectra;
  private readonly continuation: Continuation;
  private readonly scatter: Scatter;
  /** For each channel z, at half the rate: its bins are those of the frame's own spectrum. */
  private readonly analytic: Fft[] = [];
  private readonly sharedRe: Floats;
  private readonly sharedIm: Floats;
  private readonly fil1: Floats;
  private readonly fil2: Floats;
  /** FIL2 times the gain, for each method. */
  private readonly rectifierWeights: Floats;
  private readonly weights: Floats;
  private readonly madePower: Floats;
  private readonly partGains: Float64Array = new Float64Array(PARTS);
  /** For each channel: the frames' outputs, added up where they overlap, and each quantum of their finished half. */
  private readonly sums: Floats[] = [];
  private readonly finished: Floats[] = [];
  private finishedQuantum: i32 = 0;
  private designedEdgeHz: f64 = 0;
  /** What the frame in hand was begun with. */
  private active: boolean = false;
  private adaptive: boolean = false;

  constructor(setup: Setup, request: Request) {
    const spectra = shortSpectra(setup);
    const bins = spectra.power.length;
    const frames = setup.quantumFrames;
    this.request = request;
    this.spectra = spectra;
    this.latencyFrames = 2 * bins + (LAST_STEP - 1) * frames;
    this.binHz = setup.rateHz / (2 * bins);
    this.continuation = new Continuation(spectra.power, setup.rateHz, request);
    this.scatter = new Scatter(bins, setup.rateHz / 2, request);
    this.sharedRe = floats(bins);
    this.sharedIm = floats(bins);
    this.fil1 = floats(bins);
    this.fil2 = floats(bins);
    this.rectifierWeights = floats(bins);
    this.weights = floats(bins);
    this.madePower = floats(bins);
    for (let channel = 0; channel < setup.channels; channel++) {
      const sum = floats(2 * bins);
      this.analytic.push(new Fft(bins));
      this.sums.push(sum);
      for (let quantum = 0; quantum < HOP_QUANTA; quantum++) this.finished.push(sum.view(quantum * frames, frames));
    }
  }

  bandOf(channel: i32): Floats {
    return this.finished[channel * HOP_QUANTA + this.finishedQuantum];
  }

  reset(): void {
    this.spectra.reset();
    this.continuation.reset();
    this.scatter.reset();
    for (let channel = 0; channel < this.sums.length; channel++) this.sums[channel].clear();
    this.active = false;
  }

  process(block: Block): void {
    const step = this.spectra.push(block);
    if (step === 0) this.takeTopOctave();
    else if (step === 1) this.double();
    else if (step === LAST_STEP) this.addFrame();
    this.finishedQuantum = (step + HOP_QUANTA - LAST_STEP) % HOP_QUANTA;
  }

  private takeTopOctave(): void {
    this.active = this.request.active;
    this.adaptive = this.request.adaptive;
    if (!this.active) return;
    if (this.request.edgeHz !== this.designedEdgeHz) this.design();
    this.spectra.transformAll();
    if (this.adaptive) this.continuation.update();
    for (let channel = 0; channel < this.analytic.length; channel++) {
      const source = this.spectra.ffts[channel];
      const z = this.analytic[channel];
      weigh(source.re, this.fil1, z.re);
      weigh(source.im, this.fil1, z.im);
      z.inverse();
    }
  }

  private design(): void {
    const bins = this.fil1.length;
    const edge = this.request.edgeHz / this.binHz;
    const top = this.request.topHz / this.binHz;
    for (let bin = 0; bin < bins; bin++) {
      // FIL1 also undoes the scale of the two complex transforms.
      this.fil1[bin] = passed(bin, edge / 2, edge) / bins;
      this.fil2[bin] = passed(bin, edge, top);
      this.rectifierWeights[bin] = RECTIFIER_GAIN * this.fil2[bin];
    }
    this.designedEdgeHz = this.request.edgeHz;
  }

  /** The rectifier turns each channel by its own phase. Turning both by one phase keeps the stereo image. */
  private double(): void {
    if (!this.active) return;
    const analytic = this.analytic;
    const scatter = this.scatter;
    const linked = this.adaptive && analytic.length === 2;
    if (linked) addInQuadrature(analytic[0], analytic[1], this.sharedRe, this.sharedIm);
    scatter.advance(analytic[0].size >> 1);
    for (let channel = 0; channel < analytic.length; channel++) {
      const z = analytic[channel];
      turnByPhase(z, linked ? this.sharedRe : z.re, linked ? this.sharedIm : z.im);
      if (!scatter.steady) turnByPhase(z, scatter.re, scatter.im);
      z.forward();
    }
  }

  private addFrame(): void {
    const bins = this.weights.length;
    if (this.active && this.adaptive) this.followContinuation();
    const gains = this.adaptive ? this.weights : this.rectifierWeights;
    for (let channel = 0; channel < this.analytic.length; channel++) {
      const sum = this.sums[channel];
      slide(sum, bins, bins);
      clearBytes(sum.addressOf(bins), bins << 2);
      if (!this.active) continue;
      const output = this.spectra.ffts[channel];
      weigh(this.analytic[channel].re, gains, output.re);
      weigh(this.analytic[channel].im, gains, output.im);
      output.re[bins] = 0;
      output.inverse();
      addWeighed(output.time, this.spectra.window, sum);
    }
  }

  /** Sets the weights that bring each part to its wanted power. They are smooth, and so ring little. */
  private followContinuation(): void {
    const partGains = this.partGains;
    const weights = this.weights;
    const bounds = this.continuation.bounds;
    const wanted = this.continuation.wanted;
    clearFloats(this.madePower);
    for (let channel = 0; channel < this.analytic.length; channel++)
      addPowers(this.analytic[channel].re, this.analytic[channel].im, this.madePower);
    let allMade = 0.0;
    let allWanted = 0.0;
    for (let part = 0; part < PARTS; part++) {
      const made = sumBetween(this.madePower, bounds[part], bounds[part + 1]) + SILENT_POWER;
      partGains[part] = part > 0 && wanted[part] === 0 ? partGains[part - 1] : wanted[part] / made;
      allMade += made;
      allWanted += wanted[part];
    }
    const most = MAX_LIFT * Math.min(MAX_LIFT, allWanted / allMade);
    for (let part = 0; part < PARTS; part++) partGains[part] = Math.sqrt(Math.min(most, partGains[part]));

    // Straight lines between the parts' centres, and level beyond the outer two.
    clearFloats(weights);
    for (let part = 0, bin = bounds[0] - SKIRT_BINS; part <= PARTS; part++) {
      const end =
        part < PARTS ? (bounds[part] + bounds[part + 1]) >> 1 : min(weights.length, bounds[PARTS] + SKIRT_BINS);
      let gain = partGains[max(0, part - 1)];
      const step = (partGains[min(PARTS - 1, part)] - gain) / max(1, end - bin);
      for (; bin < end; bin++, gain += step) weights[bin] = gain * this.fil2[bin];
    }
  }
}
