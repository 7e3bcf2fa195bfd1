import { PassFilter } from '../../blocks/iir.ts';
import { butterworth } from '../../blocks/prototypes.ts';
import type { Doubles, Floats } from '../../kernels/arena.ts';
import type { Kernels } from '../../kernels/kernels.generated.ts';
import { SILENCE, type GeneratorSetup } from '../generator.ts';

const TOP_HZ = 115;
/** In hops before the present, both ends included: where a kick has its peak, and the calm before and the decay after it. */
const BEFORE = [9, 20];
const PEAK = [3, 7];
const AFTER = [0, 1];
/** A kick starts at this many times the amplitude before it, or more, and has fallen to this share of its peak by the present. */
const MIN_RISE = 2.2;
const MAX_REMAINDER = 0.85;
const RING_SECONDS = 0.15;

/** Finds a sudden start in the bass that decays at once. A syllable swells, and noise has no calm before its peaks. */
export class KickDetector {
  /** 1 at a kick, and falling after it. */
  strength = NaN;
  private readonly kernels: Kernels;
  private readonly lowpass: PassFilter;
  private readonly samples: Doubles;
  private readonly fall: number;
  /** The peak amplitude of each hop, newest first. */
  private readonly peaks = new Float64Array(BEFORE[1] + 1);
  private highest = NaN;

  constructor({ arena, rateHz, frames }: GeneratorSetup, hopSeconds: number) {
    this.kernels = arena.kernels;
    this.lowpass = new PassFilter(arena, 'lowpass', butterworth(4), rateHz, 1);
    this.lowpass.cutoffHz = TOP_HZ;
    this.lowpass.design();
    this.samples = arena.doubles(frames);
    this.fall = hopSeconds / RING_SECONDS;
  }

  reset(): void {
    this.lowpass.reset();
    this.peaks.fill(0);
    this.strength = 0;
  }

  write(input: Floats): void {
    const { samples, peaks } = this;
    this.kernels.toDoubles(input.byteOffset, samples.byteOffset, samples.length);
    this.lowpass.process(samples, samples, 0);
    let peak = peaks[0];
    for (let n = 0; n < samples.length; n++) peak = Math.max(peak, Math.abs(samples[n]));
    peaks[0] = peak;
  }

  /** Ends a hop. */
  update(): void {
    const { peaks } = this;
    this.findHighest(BEFORE);
    const before = this.highest;
    this.findHighest(PEAK);
    const peak = this.highest;
    this.findHighest(AFTER);
    const kick = Math.min(1, peak / before - MIN_RISE, 10 * (MAX_REMAINDER - this.highest / peak));
    this.strength = Math.max(0, kick, this.strength - this.fall);
    for (let hop = peaks.length - 1; hop > 0; hop--) peaks[hop] = peaks[hop - 1];
    peaks[0] = 0;
  }

  private findHighest(hops: readonly number[]): void {
    let highest = 0;
    for (let hop = hops[0]; hop <= hops[1]; hop++) highest = Math.max(highest, this.peaks[hop]);
    this.highest = highest + SILENCE;
  }
}
