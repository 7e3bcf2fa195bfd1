import type { Block } from '../blocks/block.ts';
import { Fft } from '../blocks/fft.ts';
import type { Setup } from '../chain/module.ts';
import type { Address } from '../kernels/address.ts';
import { viewOf, type Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { Continuation, PARTS, SILENT_POWER } from './continuation.ts';
import { HOP_QUANTA, RECTIFIER_GAIN, shortSpectra, type Generator, type Request } from './generator.ts';
import { Scatter } from './scatter.ts';
import type { Spectra } from './spectra.ts';

/** The quantum of a hop in which a frame's work ends. */
const LAST_STEP = 2;
/** The filters' edges fall from 1 to 0 over this many bins. */
const SKIRT_BINS = 2;
/** A part gets at most this times the power gain of the whole band, so the gaps between harmonics stay gaps. */
const MAX_LIFT = 30;

/**
 * Larsen and Aarts' Fig. 8 (FIL1, nonlinearity, FIL2, G) on overlapping frames, where real weights on the bins are
 * linear-phase filters.
 *
 * FIL1 gives the analytic signal z. A rectifier's output is |Re z| = |z| (2 / pi + 4 / (3 pi) cos 2 arg z - ...), and only
 * the second term has its band in FIL2. That term, z * z / |z|, is made alone, and z is oversampled at least twice: the
 * higher terms, which alias at any rate, never arise.
 */
export class SpectralGenerator implements Generator {
  readonly latencyFrames: number;
  band: readonly Floats[];
  private readonly request: Request;
  private readonly kernels: Kernels;
  private readonly binHz: number;
  private readonly spectra: Spectra;
  private readonly continuation: Continuation;
  private readonly scatter: Scatter;
  /** For each channel z, at half the rate: its bins are those of the frame's own spectrum. */
  private readonly analytic: readonly Fft[];
  private readonly referenceRe: Floats;
  private readonly referenceIm: Floats;
  private readonly fil1: Floats;
  private readonly fil2: Floats;
  /** FIL2 times the gain, for each method. */
  private readonly rectifierWeights: Floats;
  private readonly weights: Floats;
  private readonly madePower: Floats;
  private readonly partGains = new Float64Array(PARTS);
  /** The frames' outputs, added up where they overlap, and each quantum of their finished half. */
  private readonly sums: readonly Floats[];
  private readonly finished: readonly Floats[][];
  private designedEdgeHz = 0;
  /** What the frame in hand was begun with. */
  private active = false;
  private adaptive = false;

  constructor(setup: Setup, request: Request) {
    const { arena, rateHz, quantumFrames } = setup;
    this.request = request;
    this.kernels = arena.kernels;
    this.spectra = shortSpectra(setup);
    const { ffts, power } = this.spectra;
    const bins = power.length;
    this.latencyFrames = 2 * bins + (LAST_STEP - 1) * quantumFrames;
    this.binHz = rateHz / (2 * bins);
    this.continuation = new Continuation(power, rateHz, request);
    this.scatter = new Scatter(arena, bins, rateHz / 2, request);
    this.analytic = ffts.map(() => new Fft(arena, bins));
    this.referenceRe = arena.floats(bins);
    this.referenceIm = arena.floats(bins);
    this.fil1 = arena.floats(bins);
    this.fil2 = arena.floats(bins);
    this.rectifierWeights = arena.floats(bins);
    this.weights = arena.floats(bins);
    this.madePower = arena.floats(bins);
    this.sums = ffts.map(() => arena.floats(2 * bins));
    this.finished = Array.from({ length: HOP_QUANTA }, (_, n) =>
      this.sums.map((sum) => viewOf(sum, n * quantumFrames, quantumFrames)),
    );
    this.band = this.finished[0];
  }

  reset(): void {
    this.spectra.reset();
    this.continuation.reset();
    this.scatter.reset();
    for (let channel = 0; channel < this.sums.length; channel++) this.sums[channel].fill(0);
    this.active = false;
  }

  process(block: Block): void {
    const step = this.spectra.push(block);
    if (step === 0) this.takeTopOctave();
    else if (step === 1) this.double();
    else if (step === LAST_STEP) this.addFrame();
    this.band = this.finished[(step + HOP_QUANTA - LAST_STEP) % HOP_QUANTA];
  }

  private takeTopOctave(): void {
    const { request, spectra, analytic, fil1, kernels } = this;
    this.active = request.active;
    this.adaptive = request.adaptive;
    if (!this.active) return;
    if (request.edgeHz !== this.designedEdgeHz) this.design();
    spectra.transformAll();
    if (this.adaptive) this.continuation.update();
    for (let channel = 0; channel < analytic.length; channel++) {
      const source = spectra.ffts[channel];
      const z = analytic[channel];
      kernels.weighValues(source.re.byteOffset, fil1.byteOffset, z.re.byteOffset, z.size);
      kernels.weighValues(source.im.byteOffset, fil1.byteOffset, z.im.byteOffset, z.size);
      z.inverse();
    }
  }

  private design(): void {
    const { fil1, fil2, request } = this;
    const edge = request.edgeHz / this.binHz;
    const top = request.topHz / this.binHz;
    for (let bin = 0; bin < fil1.length; bin++) {
      // FIL1 also undoes the scale of the two complex transforms.
      fil1[bin] = Math.max(0, Math.min(1, 0.5 + Math.min(bin - edge / 2, edge - bin) / SKIRT_BINS)) / fil1.length;
      fil2[bin] = Math.max(0, Math.min(1, 0.5 + Math.min(bin - edge, top - bin) / SKIRT_BINS));
      this.rectifierWeights[bin] = RECTIFIER_GAIN * fil2[bin];
    }
    this.designedEdgeHz = request.edgeHz;
  }

  /** The rectifier turns each channel by its own phase. Turning both by one phase keeps the stereo image. */
  private double(): void {
    if (!this.active) return;
    const { analytic, scatter, kernels } = this;
    const linked = this.adaptive && analytic.length === 2;
    const sharedRe = this.referenceRe.byteOffset;
    const sharedIm = this.referenceIm.byteOffset;
    const { size, re, im } = analytic[0];
    if (linked) {
      const right = analytic[1];
      kernels.addInQuadrature(
        re.byteOffset,
        im.byteOffset,
        right.re.byteOffset,
        right.im.byteOffset,
        sharedRe,
        sharedIm,
        size,
      );
    }
    scatter.advance(size >> 1);
    for (let channel = 0; channel < analytic.length; channel++) {
      const z = analytic[channel];
      const zRe = z.re.byteOffset;
      const zIm = z.im.byteOffset;
      kernels.turnByPhase(zRe, zIm, linked ? sharedRe : zRe, linked ? sharedIm : zIm, size);
      if (!scatter.steady) kernels.turnByPhase(zRe, zIm, scatter.re.byteOffset, scatter.im.byteOffset, size);
      z.forward();
    }
  }

  private addFrame(): void {
    const { spectra, analytic, weights, kernels } = this;
    const bins = weights.length;
    if (this.active && this.adaptive) this.followContinuation();
    const gains = (this.adaptive ? weights : this.rectifierWeights).byteOffset;
    for (let channel = 0; channel < analytic.length; channel++) {
      const sum = this.sums[channel];
      kernels.slide(sum.byteOffset, bins, bins);
      kernels.clearBytes((sum.byteOffset + 4 * bins) as Address, 4 * bins);
      if (!this.active) continue;
      const output = spectra.ffts[channel];
      kernels.weighValues(analytic[channel].re.byteOffset, gains, output.re.byteOffset, bins);
      kernels.weighValues(analytic[channel].im.byteOffset, gains, output.im.byteOffset, bins);
      output.re[bins] = 0;
      output.inverse();
      kernels.addWeighedValues(output.time.byteOffset, spectra.window.byteOffset, sum.byteOffset, sum.length);
    }
  }

  /** Sets the weights that bring each part to its wanted power. They are smooth, and so ring little. */
  private followContinuation(): void {
    const { analytic, madePower, partGains, weights, fil2, kernels } = this;
    const { bounds, wanted } = this.continuation;
    kernels.clearBytes(madePower.byteOffset, 4 * madePower.length);
    for (let channel = 0; channel < analytic.length; channel++) {
      const { re, im, size } = analytic[channel];
      kernels.addWeighedValues(re.byteOffset, re.byteOffset, madePower.byteOffset, size);
      kernels.addWeighedValues(im.byteOffset, im.byteOffset, madePower.byteOffset, size);
    }
    let allMade = 0;
    let allWanted = 0;
    for (let part = 0; part < PARTS; part++) {
      let made = 0;
      for (let bin = bounds[part]; bin < bounds[part + 1]; bin++) made += madePower[bin];
      made += SILENT_POWER;
      partGains[part] = part > 0 && wanted[part] === 0 ? partGains[part - 1] : wanted[part] / made;
      allMade += made;
      allWanted += wanted[part];
    }
    const most = MAX_LIFT * Math.min(MAX_LIFT, allWanted / allMade);
    for (let part = 0; part < PARTS; part++) partGains[part] = Math.sqrt(Math.min(most, partGains[part]));

    // Straight lines between the parts' centres, and level beyond the outer two.
    kernels.clearBytes(weights.byteOffset, 4 * weights.length);
    for (let part = 0, bin = bounds[0] - SKIRT_BINS; part <= PARTS; part++) {
      const end =
        part < PARTS ? (bounds[part] + bounds[part + 1]) >> 1 : Math.min(weights.length, bounds[PARTS] + SKIRT_BINS);
      let gain = partGains[Math.max(0, part - 1)];
      const step = (partGains[Math.min(PARTS - 1, part)] - gain) / Math.max(1, end - bin);
      for (; bin < end; bin++, gain += step) weights[bin] = gain * fil2[bin];
    }
  }
}
