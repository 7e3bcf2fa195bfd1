import { PassFilter } from '../blocks/iir.as.ts';
import { clamp } from '../blocks/maths.ts';
import { chebyshev, Prototype } from '../blocks/prototypes.as.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block, Floats, floats } from '../kernels/arrays.as.ts';
import { sumBetween, toFloats } from '../kernels/floats.as.ts';
import { Continuation, PARTS, SILENT_POWER } from './continuation.as.ts';
import { Generator, RECTIFIER_GAIN, Request, shortSpectra } from './generator.as.ts';
import { doubleLanes, filterLanes, shiftDown, shiftUpTwice } from './lanes.as.ts';
import { Scatter } from './scatter.as.ts';
import { Spectra } from './spectra.as.ts';

/** The filters' own delay at an edge of 8 kHz. It is longer for a lower edge, and shorter for a higher one. */
const DELAY_MS = 0.55;
const GAIN_FOLLOW_SECONDS = 0.003;
const LINK_SECONDS = 0.02;
/** The gain is estimated from past audio, so it is capped to stay safe on a sudden onset. */
const MAX_GAIN = 4;

/** A low-pass for four interleaved signals at once. */
class LaneLowpass {
  private readonly designer: PassFilter;
  private readonly coefficients: Floats;
  private readonly state: Floats;

  constructor(analogue: Prototype, rateHz: f64) {
    this.designer = new PassFilter(analogue, rateHz, 0);
    this.coefficients = floats(this.designer.coefficients.length);
    this.state = floats(8 * this.designer.sectionCount);
  }

  design(cutoffHz: f64): void {
    this.designer.setLowpass(cutoffHz);
    for (let n = 0; n < this.coefficients.length; n++) this.coefficients[n] = this.designer.coefficients[n];
  }

  reset(): void {
    this.state.clear();
  }

  process(frames: Floats): void {
    const sections = this.designer.sectionCount;
    filterLanes(frames.dataStart, this.coefficients.dataStart, this.state.dataStart, sections, frames.length >> 2);
  }
}

/**
 * The spectral generator's structure without its delay. The top octave is shifted down to around 0 Hz, where a recursive
 * low-pass is FIL1 and gives the analytic signal; after the doubling another is FIL2, and the result is shifted up by
 * twice as much. The adaptive method sets one gain for the whole band.
 */
export class CausalGenerator implements Generator {
  readonly latencyFrames: i32;
  private readonly request: Request;
  private readonly rateHz: f64;
  private readonly spectra: Spectra;
  private readonly continuation: Continuation;
  private readonly scatter: Scatter;
  private readonly fil1: LaneLowpass;
  private readonly fil2: LaneLowpass;
  /** In mono the right one stays silent. */
  private readonly left: Floats;
  private readonly right: Floats;
  // See lanes.as.ts for these.
  private readonly frames: Floats;
  private readonly carriers: Floats;
  private readonly oscillator: Floats = floats(4);
  private readonly gainFollow: f64;
  private readonly linkStep: f64;
  private designedEdgeHz: f64 = 0;
  private running: boolean = false;
  private linked: f64 = 0;
  private adaptiveGain: f64 = 0;
  private gain: f64 = 0;

  constructor(setup: Setup, request: Request) {
    const rateHz = setup.rateHz;
    const frames = setup.quantumFrames;
    this.latencyFrames = i32(Math.round((DELAY_MS * rateHz) / 1000));
    this.request = request;
    this.rateHz = rateHz;
    this.spectra = shortSpectra(setup);
    this.continuation = new Continuation(this.spectra.power, rateHz, request);
    this.scatter = new Scatter(frames, rateHz, request);
    this.fil1 = new LaneLowpass(chebyshev(6, 0.3), rateHz);
    this.fil2 = new LaneLowpass(chebyshev(6, 0.2), rateHz);
    this.left = floats(frames);
    this.right = floats(frames);
    this.frames = floats(4 * frames);
    this.carriers = floats(4 * frames);
    this.gainFollow = 1 - Math.exp(-setup.quantumSeconds / GAIN_FOLLOW_SECONDS);
    this.linkStep = setup.quantumSeconds / LINK_SECONDS;
  }

  bandOf(channel: i32): Floats {
    return channel === 0 ? this.left : this.right;
  }

  reset(): void {
    this.spectra.reset();
    this.continuation.reset();
    this.running = false;
  }

  process(block: Block): void {
    const request = this.request;
    const step = this.spectra.push(block);
    if (request.active && !this.running) this.start();
    this.running = request.active;
    if (!this.running) return;
    if (request.edgeHz !== this.designedEdgeHz) this.design();
    if (request.adaptive && step === 0) this.spectra.transformAll();
    if (request.adaptive && step === 1) this.followContinuation();

    const count = this.left.length;
    const frames = this.frames.dataStart;
    const left = this.left.dataStart;
    const right = this.right.dataStart;
    const link = this.linked;
    this.linked = clamp(link + (request.adaptive ? this.linkStep : -this.linkStep), 0, 1);
    for (let channel = 0; channel < block.length; channel++) toFloats(block[channel], this.bandOf(channel));
    this.scatter.advance(count);
    shiftDown(left, right, this.oscillator.dataStart, frames, this.carriers.dataStart, count);
    this.fil1.process(this.frames);
    doubleLanes(frames, link, this.linked, this.scatter.re.dataStart, this.scatter.im.dataStart, count);
    this.fil2.process(this.frames);
    shiftUpTwice(frames, this.carriers.dataStart, left, right, count);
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
    const edgeHz = this.request.edgeHz;
    const topHz = this.request.topHz;
    const angle = (Math.PI * (edgeHz + topHz)) / (2 * this.rateHz);
    this.oscillator[2] = Math.cos(angle);
    this.oscillator[3] = Math.sin(angle);
    this.fil1.design((topHz - edgeHz) / 4);
    this.fil2.design((topHz - edgeHz) / 2);
    this.designedEdgeHz = edgeHz;
  }

  private followContinuation(): void {
    const continuation = this.continuation;
    continuation.update();
    const source = sumBetween(this.spectra.power, continuation.bounds[0] >> 1, (continuation.bounds[PARTS] >> 1) + 1);
    let allWanted = 0.0;
    for (let part = 0; part < PARTS; part++) allWanted += continuation.wanted[part];
    // Silence gives no estimate for the next signal, so the gain returns to the fixed one.
    this.adaptiveGain = source < SILENT_POWER ? RECTIFIER_GAIN : Math.min(MAX_GAIN, Math.sqrt(allWanted / source));
  }

  private applyGain(): void {
    const left = this.left;
    const right = this.right;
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
