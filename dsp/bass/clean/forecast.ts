import { PassFilter } from '../../blocks/iir.ts';
import { butterworth } from '../../blocks/prototypes.ts';
import type { Doubles, Floats } from '../../kernels/arena.ts';
import { SILENCE, type GeneratorSetup } from '../generator.ts';
import { Oscillators } from './oscillators.ts';
import type { Partial } from './partial.ts';
import type { BassSpectrum } from './bass-spectrum.ts';
import type { Tracker } from './tracker.ts';

const SPAN_MS = 20;
/** The powers get this much of the partials' mean power, so that the trough of a beat does not upset their ratios. */
const FLOOR = 0.1;

/**
 * Runs the partials on from the middle of the window to the present, and compares them with what the input has done in the
 * last few milliseconds, both through a low-pass. On steady notes they predict it, beats included.
 */
export class Forecast {
  cutoffHz = 0;
  /** The input's amplitude over the forecast's. */
  gain = 0;
  /** The power of their difference over the mean of their powers: 0 if they agree, 2 if they are unrelated. */
  error = 0;
  private readonly rateHz: number;
  private readonly spectrum: BassSpectrum;
  private readonly tracker: Tracker;
  private readonly lowpass: PassFilter;
  private readonly foretold: Oscillators;
  private readonly forecast: Floats;
  private readonly block: Doubles;
  /** The low-passed input over the span, and the weight of each of its frames: most on the newest few. */
  private readonly recent: Float64Array;
  private readonly taper: Float64Array;
  private meanPower = 0;
  private edge = 0;

  constructor({ rateHz, frames, arena }: GeneratorSetup, spectrum: BassSpectrum, tracker: Tracker) {
    const spanFrames = 4 * Math.round((SPAN_MS * rateHz) / 4000);
    this.rateHz = rateHz;
    this.spectrum = spectrum;
    this.tracker = tracker;
    this.lowpass = new PassFilter(arena, 'lowpass', butterworth(4), rateHz, 1);
    this.foretold = new Oscillators(arena, spanFrames, tracker.partials.length);
    this.forecast = arena.floats(spanFrames);
    this.block = arena.doubles(frames);
    this.recent = new Float64Array(spanFrames);
    const taper = this.recent.map((_, n) => Math.sin(Math.PI * (n / spanFrames) ** 2));
    const total = taper.reduce((sum, weight) => sum + weight);
    this.taper = taper.map((weight) => weight / total);
  }

  reset(): void {
    this.lowpass.reset();
    this.recent.fill(0);
  }

  write(input: Floats): void {
    const { block, lowpass, recent } = this;
    if (lowpass.cutoffHz !== this.cutoffHz) {
      lowpass.cutoffHz = this.cutoffHz;
      lowpass.design();
      this.edge = Math.tan((Math.PI * this.cutoffHz) / this.rateHz);
    }
    for (let n = 0; n < block.length; n++) block[n] = input[n];
    lowpass.process(block, block, 0);
    recent.copyWithin(0, block.length);
    recent.set(block, recent.length - block.length);
  }

  update(): void {
    const { recent, taper, forecast } = this;
    const { partials, count } = this.tracker;
    this.foretold.clear();
    this.meanPower = 0;
    for (let index = 0; index < count; index++) if (partials[index].present) this.foretell(partials[index]);
    this.foretold.render(0, forecast);
    let actual = FLOOR * this.meanPower + SILENCE * SILENCE;
    let expected = actual;
    let difference = 0;
    for (let n = 0; n < recent.length; n++) {
      actual += taper[n] * recent[n] * recent[n];
      expected += taper[n] * forecast[n] * forecast[n];
      difference += taper[n] * (recent[n] - forecast[n]) * (recent[n] - forecast[n]);
    }
    this.gain = Math.sqrt(actual / expected);
    this.error = (2 * difference) / (actual + expected);
  }

  /** Adds a partial as it would come out of the low-pass. */
  private foretell(partial: Partial): void {
    const { foretold, recent } = this;
    const { size, halfWindowFrames } = this.spectrum;
    const cycles = partial.bin / size;
    const x = Math.tan(Math.PI * cycles) / this.edge;
    if (x > 2.5) return;
    // The Butterworth polynomial of order 4, at s = jx.
    const divisorRe = 1 - x * x * (2 + Math.SQRT2 - x * x);
    const divisorIm = Math.sqrt(4 + 2 * Math.SQRT2) * x * (1 - x * x);
    const divisor = divisorRe * divisorRe + divisorIm * divisorIm;
    const re = (partial.re * divisorRe + partial.im * divisorIm) / divisor;
    const im = (partial.im * divisorRe - partial.re * divisorIm) / divisor;
    foretold.phase = Math.atan2(im, re) / (2 * Math.PI) + cycles * (halfWindowFrames - 1 - recent.length);
    foretold.advance = cycles * recent.length;
    foretold.from = foretold.to = Math.sqrt(re * re + im * im);
    foretold.add();
    this.meanPower += (re * re + im * im) / 2;
  }
}
