import { RealFft } from '../../blocks/fft.ts';
import { sinc } from '../../blocks/window.ts';
import type { Address } from '../../kernels/address.ts';
import type { Floats } from '../../kernels/arena.ts';
import type { Kernels } from '../../kernels/kernels.generated.ts';
import type { GeneratorSetup } from '../generator.ts';

const MIN_PADDING = 1.3;
/** A tone's spectrum is followed out to this zero of the window's transform, where it is 63 dB down. */
const REACH_ZEROS = 8;
export const SHAPE_STEPS = 32;

/** Bass gets harmonics up to this multiple of the source's top. */
export const SOURCE_TOP = 1.5;
const TAPER_START = 1.15;

/**
 * The spectrum of the latest input under a Hann window, with time zero in the window's middle. A steady tone's bins are
 * then its amplitude and phase at that moment, times the real function `shape`.
 */
export class BassSpectrum {
  readonly re: Floats;
  readonly im: Floats;
  readonly size: number;
  readonly binHz: number;
  readonly halfWindowFrames: number;
  /** The window's transform, at `SHAPE_STEPS` points a bin from `-reachBins` to `reachBins`. */
  readonly shape: Float64Array;
  readonly reachBins: number;
  /** How much of each bin is bass to be replaced. In power, it is what a high-pass of 24 dB/octave takes away. */
  readonly weights: Float64Array;
  /** The weights are 0 from this bin up. */
  topBin = 0;
  private readonly setup: GeneratorSetup;
  private readonly fft: RealFft;
  private readonly history: Floats;
  private readonly window: Floats;
  private readonly kernels: Kernels;
  private filled = 0;
  private sourceHz = 0;
  private lowestHz = 0;

  constructor(setup: GeneratorSetup, halfWindowFrames: number, hopFrames: number) {
    const { arena } = setup;
    const length = 2 * halfWindowFrames;
    this.setup = setup;
    this.halfWindowFrames = halfWindowFrames | 0;
    this.size = 1 << Math.ceil(Math.log2(MIN_PADDING * length));
    this.binHz = setup.rateHz / this.size;
    this.fft = new RealFft(arena, this.size);
    this.re = this.fft.re;
    this.im = this.fft.im;
    this.kernels = arena.kernels;
    this.history = arena.floats(length + hopFrames);
    this.window = arena.floats(length);
    for (let n = 0; n < length; n++) this.window[n] = (1 - Math.cos((2 * Math.PI * n) / length)) / halfWindowFrames;
    this.reachBins = Math.ceil((REACH_ZEROS * this.size) / length);
    this.shape = new Float64Array(2 * this.reachBins * SHAPE_STEPS + 2).map((_, index) => {
      const zeros = ((index / SHAPE_STEPS - this.reachBins) * length) / this.size;
      return Math.abs(zeros) < REACH_ZEROS ? sinc(zeros) + (sinc(zeros - 1) + sinc(zeros + 1)) / 2 : 0;
    });
    this.weights = new Float64Array(this.size / 2);
  }

  reset(): void {
    this.history.fill(0);
    this.filled = this.window.length;
  }

  /** Takes a block. `transform` is due after each hop's worth. */
  write(input: Floats): void {
    this.history.set(input, this.filled);
    this.filled += input.length;
  }

  transform(): void {
    const { history, window, kernels, halfWindowFrames: half } = this;
    const { time } = this.fft;
    kernels.slide(history.byteOffset, this.filled - window.length, window.length);
    this.filled = window.length;
    kernels.weighValues(
      (history.byteOffset + 4 * half) as Address,
      (window.byteOffset + 4 * half) as Address,
      time.byteOffset,
      half,
    );
    kernels.weighValues(
      history.byteOffset,
      window.byteOffset,
      (time.byteOffset + 4 * (this.size - half)) as Address,
      half,
    );
    this.fft.forward();
    const { sourceHz, lowestHz } = this.setup.controls;
    if (sourceHz !== this.sourceHz || lowestHz !== this.lowestHz) this.weigh();
  }

  private weigh(): void {
    const { sourceHz, lowestHz } = this.setup.controls;
    this.sourceHz = sourceHz;
    this.lowestHz = lowestHz;
    this.topBin = Math.ceil((SOURCE_TOP * sourceHz) / this.binHz);
    this.weights.fill(0);
    for (let bin = 1; bin < this.topBin; bin++) {
      const high = (bin * this.binHz) / sourceHz;
      const low = lowestHz / (bin * this.binHz);
      const high4 = high * high * high * high;
      const low4 = low * low * low * low;
      const left = Math.min(1, (SOURCE_TOP - high) / (SOURCE_TOP - TAPER_START));
      this.weights[bin] = (left * (2 - left)) / Math.sqrt((1 + high4 * high4) * (1 + low4 * low4));
    }
  }
}
