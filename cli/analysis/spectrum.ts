import type { Sound } from '../../codecs/types.ts';
import { RealFft } from '../../dsp/blocks/fft.ts';
import { hann } from '../../dsp/blocks/window.ts';
import type { Format } from '../../dsp/chain/module.ts';
import { Arena } from '../../dsp/kernels/arena.ts';

const WIDEST_BIN_HZ = 3;
const BANDS_PER_OCTAVE = 6;
const LOWEST_BAND_HZ = 20;

export interface Band {
  readonly hz: number;
  /** A full-scale sine has 0 dB. */
  readonly db: number;
}

/** The mean power spectrum of all channels, by Welch's method with Hann windows that overlap by half. */
export class AverageSpectrum {
  private readonly fft: RealFft;
  private readonly window: Float64Array;
  private readonly binHz: number;
  private readonly held: Sound;
  private readonly power: Float64Array;
  private filled: number;
  private frames = 0;

  constructor({ rateHz, channels }: Format) {
    const size = 2 ** Math.ceil(Math.log2(rateHz / WIDEST_BIN_HZ));
    this.fft = new RealFft(new Arena(), size);
    this.window = hann(size);
    this.binHz = rateHz / size;
    this.held = Array.from({ length: channels }, () => new Float64Array(size));
    this.power = new Float64Array(size / 2 + 1);
    // Starting on silence gives the first frames their full weight.
    this.filled = size / 2;
  }

  add(sound: Sound): void {
    for (let at = 0; at < sound[0].length;) {
      const count = Math.min(sound[0].length - at, this.fft.size - this.filled);
      this.held.forEach((held, channel) => held.set(sound[channel].subarray(at, at + count), this.filled));
      at += count;
      this.filled += count;
      if (this.filled === this.fft.size) this.transform();
    }
    this.frames += sound[0].length;
  }

  finish(): void {
    for (let window = 0; window < 2; window++) {
      for (const held of this.held) held.fill(0, this.filled);
      this.transform();
    }
  }

  /** The share of the energy that a response takes away, 0 to 1. Boosts do not offset losses. NaN for silence. */
  shareLost(responseDb: (hz: number) => number): number {
    const kept = (bin: number): number => Math.min(1, 10 ** (responseDb(Math.max(bin, 0.25) * this.binHz) / 10));
    const total = this.power.reduce((sum, power) => sum + power, 0);
    return this.power.reduce((sum, power, bin) => sum + power * (1 - kept(bin)), 0) / total;
  }

  /** Levels in sixths of an octave. */
  bands(): Band[] {
    const { power, binHz, fft, held } = this;
    // Parseval's theorem, for one side of the spectrum; the squared windows add up to 3/4 on average.
    const scale = 4 / (0.75 * fft.size * held.length * Math.max(1, this.frames));
    const halfWidth = 2 ** (0.5 / BANDS_PER_OCTAVE);
    const bands: Band[] = [];
    for (let hz = LOWEST_BAND_HZ; (hz * halfWidth) / binHz < power.length - 1; hz *= halfWidth ** 2) {
      const [low, high] = [hz / halfWidth / binHz, (hz * halfWidth) / binHz];
      let sum = 0;
      for (let bin = Math.round(low); bin <= Math.round(high); bin++) {
        sum += power[bin] * (Math.min(high, bin + 0.5) - Math.max(low, bin - 0.5));
      }
      bands.push({ hz, db: 10 * Math.log10(sum * scale) });
    }
    return bands;
  }

  private transform(): void {
    const { fft, window, power } = this;
    const { time, re, im } = fft;
    for (const held of this.held) {
      for (let n = 0; n < fft.size; n++) time[n] = held[n] * window[n];
      fft.forward();
      for (let bin = 0; bin < power.length; bin++) power[bin] += re[bin] * re[bin] + im[bin] * im[bin];
      held.copyWithin(0, fft.size / 2);
    }
    this.filled = fft.size / 2;
  }
}
