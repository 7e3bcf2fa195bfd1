import { RealFft } from '../../blocks/fft.as.ts';
import { powerOfTwoOver } from '../../blocks/maths.ts';
import { sinc } from '../../blocks/window.ts';
import { Floats, floats } from '../../kernels/arrays.as.ts';
import { copyBytes } from '../../kernels/doubles.as.ts';
import { slide, weigh } from '../../kernels/floats.as.ts';
import { Controls } from '../controls.as.ts';
import { GeneratorSetup } from '../generator.as.ts';

const MIN_PADDING = 1.3;
/** A tone's spectrum is followed out to this zero of the window's transform, where it is 63 dB down. */
const REACH_ZEROS: f64 = 8;
export const SHAPE_STEPS = 32;

/** Bass gets harmonics up to this multiple of the source's top. */
const SOURCE_TOP = 1.5;
const TAPER_START = 1.15;

/**
 * The spectrum of the latest input under a Hann window, with time zero in the window's middle. A steady tone's bins are
 * then its amplitude and phase at that moment, times the real function `shape`.
 */
export class BassSpectrum {
  readonly re: Floats;
  readonly im: Floats;
  readonly size: i32;
  readonly binHz: f64;
  readonly halfWindowFrames: i32;
  /** The window's transform, at `SHAPE_STEPS` points a bin from `-reachBins` to `reachBins`. */
  readonly shape: Float64Array;
  readonly reachBins: i32;
  /** How much of each bin is bass to be replaced. In power, it is what a high-pass of 24 dB/octave takes away. */
  readonly weights: Float64Array;
  /** The weights are 0 from this bin up. */
  topBin: i32 = 0;
  private readonly controls: Controls;
  private readonly fft: RealFft;
  private readonly history: Floats;
  /** The window's halves; the part of the history under the later one; and where the earlier one's product goes. */
  private readonly rise: Floats;
  private readonly fall: Floats;
  private readonly newer: Floats;
  private readonly beforeZero: Floats;
  private filled: i32 = 0;
  private sourceHz: f64 = 0;
  private lowestHz: f64 = 0;

  constructor(setup: GeneratorSetup, half: i32, hopFrames: i32) {
    const length = 2 * half;
    const size = powerOfTwoOver(MIN_PADDING * length);
    this.controls = setup.controls;
    this.halfWindowFrames = half;
    this.size = size;
    this.binHz = setup.rateHz / size;
    this.fft = new RealFft(size);
    this.re = this.fft.re;
    this.im = this.fft.im;
    this.history = floats(length + hopFrames);
    this.newer = this.history.view(half, half);
    this.beforeZero = this.fft.time.view(size - half, half);
    this.rise = floats(half);
    this.fall = floats(half);
    for (let n = 0; n < half; n++) {
      const cosine = Math.cos((Math.PI * n) / half);
      this.rise[n] = (1 - cosine) / half;
      this.fall[n] = (1 + cosine) / half;
    }
    this.reachBins = i32(ceil((REACH_ZEROS * size) / length));
    this.shape = new Float64Array(2 * this.reachBins * SHAPE_STEPS + 2);
    for (let index = 0; index < this.shape.length; index++) {
      const zeros = ((f64(index) / SHAPE_STEPS - this.reachBins) * length) / size;
      if (abs(zeros) < REACH_ZEROS) this.shape[index] = sinc(zeros) + (sinc(zeros - 1) + sinc(zeros + 1)) / 2;
    }
    this.weights = new Float64Array(size >> 1);
  }

  reset(): void {
    this.history.clear();
    this.filled = 2 * this.halfWindowFrames;
  }

  @inline
  powerAt(bin: i32): f64 {
    const re = this.re[bin];
    const im = this.im[bin];
    return re * re + im * im;
  }

  /** Takes a block. `transform` is due after each hop's worth. */
  write(input: Floats): void {
    copyBytes(input.dataStart, this.history.addressOf(this.filled), input.length << 2);
    this.filled += input.length;
  }

  transform(): void {
    const length = 2 * this.halfWindowFrames;
    slide(this.history, this.filled - length, length);
    this.filled = length;
    weigh(this.newer, this.fall, this.fft.time);
    weigh(this.history, this.rise, this.beforeZero);
    this.fft.forward();
    if (this.controls.sourceHz !== this.sourceHz || this.controls.lowestHz !== this.lowestHz) this.drawWeights();
  }

  private drawWeights(): void {
    this.sourceHz = this.controls.sourceHz;
    this.lowestHz = this.controls.lowestHz;
    this.topBin = i32(ceil((SOURCE_TOP * this.sourceHz) / this.binHz));
    this.weights.fill(0);
    for (let bin = 1; bin < this.topBin; bin++) {
      const high = (bin * this.binHz) / this.sourceHz;
      const low = this.lowestHz / (bin * this.binHz);
      const high4 = high * high * high * high;
      const low4 = low * low * low * low;
      const left = Math.min(1, (SOURCE_TOP - high) / (SOURCE_TOP - TAPER_START));
      this.weights[bin] = (left * (2 - left)) / Math.sqrt((1 + high4 * high4) * (1 + low4 * low4));
    }
  }
}
