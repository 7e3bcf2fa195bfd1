import { clamp, dbToGain, interpolate } from '../../blocks/maths.ts';
import { GeneratorSetup } from '../generator.as.ts';
import { LoudnessMatch } from '../loudness.as.ts';
import { MAX_ORDER, Partial } from './partial.as.ts';

/** Which harmonics a partial gets, and how strong. */
export abstract class Series {
  firstOrder: i32 = 0;
  lastOrder: i32 = 0;
  /** By order. After HFIL, their powers add up to 1. */
  readonly weights: Float64Array = new Float64Array(MAX_ORDER);
  /** Multiplies them all. */
  gain: f64 = 0;

  /** Sets the others. */
  abstract update(partial: Partial): void;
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
export class WideSeries extends Series {
  private readonly setup: GeneratorSetup;
  private readonly binHz: f64;
  private readonly loudness: LoudnessMatch;
  /** The band's outline, at `STEPS` points for each multiple of the cutoff. */
  private readonly outline: Float64Array = new Float64Array(FADE_END * STEPS + 2);
  private decayDbPerOctave: f64 = NaN;

  constructor(setup: GeneratorSetup, binHz: f64) {
    super();
    this.setup = setup;
    this.binHz = binHz;
    this.loudness = new LoudnessMatch(setup.controls);
  }

  update(partial: Partial): void {
    const controls = this.setup.controls;
    const weights = this.weights;
    const hz = partial.bin * this.binHz;
    this.gain = this.loudness.gainFor(hz, partial.amplitude);
    if (controls.decayDbPerOctave !== this.decayDbPerOctave) this.draw();
    const spacing = hz / controls.cutoffHz;
    const cycles = hz / this.setup.rateHz;
    const endOrder = 1 / spacing + MAX_HARMONICS;
    this.firstOrder = max(2, i32(Math.max(ceil(RISE_START / spacing), ceil(endOrder) - MAX_HARMONICS - 3)));
    this.lastOrder = min(i32(Math.min(endOrder, Math.min(FADE_END / spacing, TOP_END / cycles))), MAX_ORDER - 1);
    let power = 0.0;
    for (let order = this.firstOrder; order <= this.lastOrder; order++) {
      const x = order * spacing;
      const left = endOrder - order;
      const fade = Math.min(1, Math.min(left / FADING_HARMONICS, (MAX_HARMONICS + 3 - left) / 2));
      const weight = interpolate(this.outline, x * STEPS) * fade * (order & 1 ? controls.oddGain : controls.evenGain);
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
      const x = f64(at) / STEPS;
      const edge = Math.min((x - RISE_START) / (RISE_END - RISE_START), (FADE_END - x) / (FADE_END - FADE_START));
      this.outline[at] = clamp(edge, 0, 1) * dbToGain(-this.decayDbPerOctave * Math.log2(Math.max(1, x)));
    }
  }
}
