import { NEPERS_PER_DB } from '../../blocks/block.ts';
import type { GeneratorSetup } from '../generator.ts';
import { LoudnessMatch } from '../loudness.ts';
import type { BassSpectrum } from './bass-spectrum.ts';
import { MAX_ORDER, type Partial } from './partial.ts';

/** Which harmonics a partial gets, and how strong. */
export interface Series {
  readonly firstOrder: number;
  readonly lastOrder: number;
  /** By order. After HFIL, their powers add up to 1. */
  readonly weights: Float64Array;
  /** Multiplies them all. */
  readonly gain: number;
  /** Sets the others. */
  update(partial: Partial): void;
}

// The harmonics' band, in multiples of the cutoff.
const RISE_START = 0.8;
const RISE_END = 1.05;
const FADE_START = 4;
const FADE_END = 6;
const STEPS = 32;
/** A low note under a high cutoff has dozens of harmonics in the band, which would buzz. They fade out by this count. */
const MAX_HARMONICS = 14;
const FADING_HARMONICS = 7;
/** Fractions of the generator's rate between which the harmonics fade out, short of where resampling would mirror them. */
const TOP_START = 0.4;
const TOP_END = 0.44;

/** At the fixed level: two octaves and more of harmonics, from the cutoff up. */
export class WideSeries implements Series {
  gain = NaN;
  firstOrder = 0;
  lastOrder = 0;
  readonly weights = new Float64Array(MAX_ORDER);
  private readonly setup: GeneratorSetup;
  private readonly binHz: number;
  private readonly loudness: LoudnessMatch;
  /** The band's outline, at `STEPS` points for each multiple of the cutoff. */
  private readonly outline = new Float64Array(FADE_END * STEPS + 2);
  private decayDbPerOctave = NaN;

  constructor(setup: GeneratorSetup, { binHz }: BassSpectrum) {
    this.setup = setup;
    this.binHz = binHz;
    this.loudness = new LoudnessMatch(setup.controls);
  }

  update(partial: Partial): void {
    const { outline, weights, loudness } = this;
    const hz = (loudness.hz = partial.bin * this.binHz);
    loudness.amplitude = partial.amplitude;
    loudness.update();
    this.gain = loudness.gain;
    const { cutoffHz, oddGain, evenGain, decayDbPerOctave } = this.setup.controls;
    if (decayDbPerOctave !== this.decayDbPerOctave) this.draw();
    const spacing = hz / cutoffHz;
    const cycles = hz / this.setup.rateHz;
    const endOrder = 1 / spacing + MAX_HARMONICS;
    this.firstOrder = Math.max(2, Math.ceil(RISE_START / spacing), Math.ceil(endOrder) - MAX_HARMONICS - 3) | 0;
    this.lastOrder = Math.min(endOrder, FADE_END / spacing, TOP_END / cycles, MAX_ORDER - 1) | 0;
    let power = 0;
    for (let order = this.firstOrder; order <= this.lastOrder; order++) {
      const x = order * spacing;
      const at = (x * STEPS) | 0;
      const height = outline[at] + (x * STEPS - at) * (outline[at + 1] - outline[at]);
      const left = endOrder - order;
      const weight =
        height *
        Math.min(1, left / FADING_HARMONICS, (MAX_HARMONICS + 3 - left) / 2) *
        (order & 1 ? oddGain : evenGain);
      const x4 = x * x * x * x;
      weights[order] = weight;
      power += (weight * weight * x4 * x4) / (1 + x4 * x4);
    }
    const scale = power > 0 ? 1 / Math.sqrt(power) : 0;
    for (let order = this.firstOrder; order <= this.lastOrder; order++) {
      weights[order] *= scale * Math.min(1, (TOP_END - order * cycles) / (TOP_END - TOP_START));
    }
  }

  private draw(): void {
    this.decayDbPerOctave = this.setup.controls.decayDbPerOctave;
    for (let at = 0; at <= FADE_END * STEPS; at++) {
      const x = at / STEPS;
      const edge = Math.max(
        0,
        Math.min(1, (x - RISE_START) / (RISE_END - RISE_START), (FADE_END - x) / (FADE_END - FADE_START)),
      );
      this.outline[at] = edge * Math.exp(-this.decayDbPerOctave * Math.log2(Math.max(1, x)) * NEPERS_PER_DB);
    }
  }
}
