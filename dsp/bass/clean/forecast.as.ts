import { PassFilter } from '../../blocks/iir.as.ts';
import { prewarp } from '../../blocks/maths.ts';
import { butterworth } from '../../blocks/prototypes.as.ts';
import { normalised } from '../../blocks/window.ts';
import { doubles, Floats, floats } from '../../kernels/arrays.as.ts';
import { toDoubles } from '../../kernels/floats.as.ts';
import { GeneratorSetup, MIN_POWER } from '../generator.as.ts';
import { Analysis } from './analysis.as.ts';
import { Oscillators } from './oscillators.as.ts';
import { Partial } from './partial.as.ts';

const SPAN_MS = 20;
/** The powers get this much of the partials' mean power, so that the trough of a beat does not upset their ratios. */
const FLOOR = 0.1;

/**
 * Runs the partials on from the middle of the window to the present, and compares them with what the input has done in the
 * last few milliseconds, both through a low-pass. On steady notes they predict it, beats included.
 */
export class Forecast {
  /** The input's amplitude over the forecast's. */
  gain: f64 = 0;
  /** The power of their difference over the mean of their powers: 0 if they agree, 2 if they are unrelated. */
  error: f64 = 0;
  private readonly rateHz: f64;
  private readonly analysis: Analysis;
  private readonly lowpass: PassFilter;
  private readonly foretold: Oscillators;
  private readonly forecast: Floats;
  private readonly block: Float64Array;
  /** The low-passed input over the span, and the weight of each of its frames: most on the newest few. */
  private readonly recent: Float64Array;
  private readonly taper: Float64Array;
  private cutoffHz: f64 = 0;
  private edge: f64 = 0;

  constructor(setup: GeneratorSetup, analysis: Analysis) {
    const spanFrames = 4 * i32(Math.round((SPAN_MS * setup.rateHz) / 4000));
    const taper = new Float64Array(spanFrames);
    for (let n = 0; n < spanFrames; n++) taper[n] = Math.sin(Math.PI * (f64(n) / spanFrames) ** 2);
    this.rateHz = setup.rateHz;
    this.analysis = analysis;
    this.lowpass = new PassFilter(butterworth(4), setup.rateHz, 1);
    this.foretold = new Oscillators(spanFrames, analysis.tracker.partials.length);
    this.forecast = floats(spanFrames);
    this.block = doubles(setup.frames);
    this.recent = new Float64Array(spanFrames);
    this.taper = normalised(taper);
  }

  reset(): void {
    this.lowpass.reset();
    this.recent.fill(0);
  }

  write(input: Floats, cutoffHz: f64): void {
    const block = this.block;
    if (cutoffHz !== this.cutoffHz) {
      this.cutoffHz = cutoffHz;
      this.lowpass.setLowpass(cutoffHz);
      this.edge = prewarp(cutoffHz, this.rateHz);
    }
    toDoubles(input, block);
    this.lowpass.process(block, block);
    this.recent.copyWithin(0, block.length);
    this.recent.set(block, this.recent.length - block.length);
  }

  update(): void {
    const tracker = this.analysis.tracker;
    this.foretold.clear();
    let meanPower = 0.0;
    for (let index = 0; index < tracker.count; index++)
      if (tracker.partials[index].present) meanPower += this.foretell(tracker.partials[index]);
    this.foretold.render(0, this.forecast);
    let actual = FLOOR * meanPower + MIN_POWER;
    let expected = actual;
    let difference = 0.0;
    for (let n = 0; n < this.recent.length; n++) {
      const weight = this.taper[n];
      const x = this.recent[n];
      const y = this.forecast[n];
      actual += weight * x * x;
      expected += weight * y * y;
      difference += weight * (x - y) * (x - y);
    }
    this.gain = Math.sqrt(actual / expected);
    this.error = (2 * difference) / (actual + expected);
  }

  /** Adds a partial as it would come out of the low-pass, and gives its mean power there. */
  private foretell(partial: Partial): f64 {
    const spectrum = this.analysis.spectrum;
    const frames = this.recent.length;
    const cycles = partial.bin / spectrum.size;
    const x = Math.tan(Math.PI * cycles) / this.edge;
    if (x > 2.5) return 0;
    // The Butterworth polynomial of order 4, at s = jx.
    const divisorRe = 1 - x * x * (2 + Math.SQRT2 - x * x);
    const divisorIm = Math.sqrt(4 + 2 * Math.SQRT2) * x * (1 - x * x);
    const divisor = divisorRe * divisorRe + divisorIm * divisorIm;
    const re = (partial.re * divisorRe + partial.im * divisorIm) / divisor;
    const im = (partial.im * divisorRe - partial.re * divisorIm) / divisor;
    const phase = Math.atan2(im, re) / (2 * Math.PI) + cycles * (spectrum.halfWindowFrames - 1 - frames);
    const amplitude = Math.sqrt(re * re + im * im);
    this.foretold.add(phase, cycles * frames, 0, amplitude, amplitude);
    return (amplitude * amplitude) / 2;
  }
}
