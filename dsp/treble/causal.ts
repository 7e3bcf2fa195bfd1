import type { Block } from '../blocks/block.ts';
import { chebyshev } from '../blocks/prototypes.ts';
import type { Setup } from '../chain/module.ts';
import type { Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { Continuation, PARTS, SILENT_POWER } from './continuation.ts';
import { RECTIFIER_GAIN, shortSpectra, type Generator, type Request } from './generator.ts';
import { SimdLowpass } from './simd-lowpass.ts';
import { Scatter } from './scatter.ts';
import type { Spectra } from './spectra.ts';

/** The filters' own delay at an edge of 8 kHz. It is longer for a lower edge, and shorter for a higher one. */
const DELAY_MS = 0.55;
const GAIN_FOLLOW_MS = 3;
const LINK_MS = 20;
/** The gain is estimated from past audio, so it is capped to stay safe on a sudden onset. */
const MAX_GAIN = 4;

/**
 * The spectral generator's structure without its delay. The top octave is shifted down to around 0 Hz, where a recursive
 * low-pass is FIL1 and gives the analytic signal; after the doubling another is FIL2, and the result is shifted up by
 * twice as much. The adaptive method sets one gain for the whole band.
 */
export class CausalGenerator implements Generator {
  readonly latencyFrames: number;
  readonly band: readonly Floats[];
  private readonly request: Request;
  private readonly kernels: Kernels;
  private readonly rateHz: number;
  private readonly spectra: Spectra;
  private readonly continuation: Continuation;
  private readonly scatter: Scatter;
  private readonly fil1: SimdLowpass;
  private readonly fil2: SimdLowpass;
  // See causal.as.ts for these.
  private readonly frames: Floats;
  private readonly carriers: Floats;
  private readonly oscillator: Floats;
  private readonly link: Floats;
  private readonly gainFollow: number;
  private readonly linkStep: number;
  private designedEdgeHz = 0;
  private running = false;
  private linked = 0;
  private adaptiveGain = 0;
  private gain = 0;

  constructor(setup: Setup, request: Request) {
    const { arena, rateHz, quantumFrames } = setup;
    this.latencyFrames = Math.round((DELAY_MS * rateHz) / 1000);
    this.request = request;
    this.kernels = arena.kernels;
    this.rateHz = rateHz;
    this.spectra = shortSpectra(setup);
    this.continuation = new Continuation(this.spectra.power, rateHz, request);
    this.scatter = new Scatter(arena, quantumFrames, rateHz, request);
    this.fil1 = new SimdLowpass(arena, chebyshev(6, 0.3), rateHz);
    this.fil2 = new SimdLowpass(arena, chebyshev(6, 0.2), rateHz);
    // In mono the second stays silent.
    this.band = [arena.floats(quantumFrames), arena.floats(quantumFrames)];
    this.frames = arena.floats(4 * quantumFrames);
    this.carriers = arena.floats(4 * quantumFrames);
    this.oscillator = arena.floats(4);
    this.link = arena.floats(2);
    const quantumMs = (1000 * quantumFrames) / rateHz;
    this.gainFollow = 1 - Math.exp(-quantumMs / GAIN_FOLLOW_MS);
    this.linkStep = quantumMs / LINK_MS;
  }

  reset(): void {
    this.spectra.reset();
    this.continuation.reset();
    this.running = false;
  }

  process(block: Block): void {
    const { request, band, scatter, kernels } = this;
    const step = this.spectra.push(block);
    if (request.active && !this.running) this.start();
    this.running = request.active;
    if (!this.running) return;
    if (request.edgeHz !== this.designedEdgeHz) this.design();
    if (request.adaptive && step === 0) this.spectra.transformAll();
    if (request.adaptive && step === 1) this.followContinuation();

    const count = band[0].length;
    const frames = this.frames.byteOffset;
    const left = band[0].byteOffset;
    const right = band[1].byteOffset;
    for (let channel = 0; channel < block.length; channel++)
      kernels.toFloats(block[channel].byteOffset, band[channel].byteOffset, count);
    this.advanceLink();
    scatter.advance(count);
    kernels.shiftDown(left, right, this.oscillator.byteOffset, frames, this.carriers.byteOffset, count);
    this.fil1.process(this.frames);
    kernels.doubleLanes(frames, this.link.byteOffset, scatter.re.byteOffset, scatter.im.byteOffset, count);
    this.fil2.process(this.frames);
    kernels.shiftUpTwice(frames, this.carriers.byteOffset, left, right, count);
    this.applyGain();
  }

  private start(): void {
    this.fil1.reset();
    this.fil2.reset();
    this.scatter.reset();
    this.oscillator[0] = 1;
    this.oscillator[1] = 0;
    this.linked = this.request.adaptive ? 1 : 0;
    this.adaptiveGain = this.gain = RECTIFIER_GAIN;
  }

  /** Where the top cuts the new band short, FIL1 ends at half the top, so that nothing is doubled past Nyquist. */
  private design(): void {
    const { edgeHz, topHz } = this.request;
    const angle = (Math.PI * (edgeHz + topHz)) / (2 * this.rateHz);
    this.oscillator[2] = Math.cos(angle);
    this.oscillator[3] = Math.sin(angle);
    this.fil1.cutoffHz = (topHz - edgeHz) / 4;
    this.fil2.cutoffHz = (topHz - edgeHz) / 2;
    this.fil1.design();
    this.fil2.design();
    this.designedEdgeHz = edgeHz;
  }

  private followContinuation(): void {
    const { power } = this.spectra;
    const { bounds, wanted } = this.continuation;
    this.continuation.update();
    let source = 0;
    for (let bin = bounds[0] >> 1; bin <= bounds[PARTS] >> 1; bin++) source += power[bin];
    let allWanted = 0;
    for (let part = 0; part < PARTS; part++) allWanted += wanted[part];
    // Silence gives no estimate for the next signal, so the gain returns to the fixed one.
    if (source < SILENT_POWER) this.adaptiveGain = RECTIFIER_GAIN;
    else this.adaptiveGain = Math.min(MAX_GAIN, Math.sqrt(allWanted / source));
  }

  private advanceLink(): void {
    const next = Math.max(0, Math.min(1, this.linked + (this.request.adaptive ? 1 : -1) * this.linkStep));
    this.link[0] = this.linked;
    this.link[1] = (next - this.linked) / this.band[0].length;
    this.linked = next;
  }

  private applyGain(): void {
    const left = this.band[0];
    const right = this.band[1];
    const target = RECTIFIER_GAIN + this.linked * (this.adaptiveGain - RECTIFIER_GAIN);
    const change = this.gainFollow * (target - this.gain);
    // The analytic signal has half the amplitude of the real one.
    const step = (2 * change) / left.length;
    for (let n = 0, gain = 2 * this.gain + step; n < left.length; n++, gain += step) {
      left[n] *= gain;
      right[n] *= gain;
    }
    this.gain += change;
  }
}
