import { PassFilter } from '../../blocks/iir.as.ts';
import { butterworth } from '../../blocks/prototypes.as.ts';
import { doubles, Floats } from '../../kernels/arrays.as.ts';
import { peakOf } from '../../kernels/doubles.as.ts';
import { toDoubles } from '../../kernels/floats.as.ts';
import { GeneratorSetup, SILENCE } from '../generator.as.ts';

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
  strength: f64 = 0;
  private readonly lowpass: PassFilter;
  private readonly samples: Float64Array;
  private readonly fall: f64;
  /** The peak amplitude of each hop, newest first. */
  private readonly peaks: Float64Array = new Float64Array(BEFORE[1] + 1);

  constructor(setup: GeneratorSetup, hopSeconds: f64) {
    this.lowpass = new PassFilter(butterworth(4), setup.rateHz, 1);
    this.lowpass.setLowpass(TOP_HZ);
    this.samples = doubles(setup.frames);
    this.fall = hopSeconds / RING_SECONDS;
  }

  reset(): void {
    this.lowpass.reset();
    this.peaks.fill(0);
    this.strength = 0;
  }

  write(input: Floats): void {
    toDoubles(input, this.samples);
    this.lowpass.process(this.samples, this.samples);
    this.peaks[0] = max(this.peaks[0], peakOf(this.samples));
  }

  /** Ends a hop. */
  update(): void {
    const peaks = this.peaks;
    const peak = this.highest(PEAK);
    const rise = peak / this.highest(BEFORE) - MIN_RISE;
    const kick = Math.min(1, Math.min(rise, 10 * (MAX_REMAINDER - this.highest(AFTER) / peak)));
    this.strength = Math.max(0, Math.max(kick, this.strength - this.fall));
    for (let hop = peaks.length - 1; hop > 0; hop--) peaks[hop] = peaks[hop - 1];
    peaks[0] = 0;
  }

  private highest(hops: i32[]): f64 {
    let highest = 0.0;
    for (let hop = hops[0]; hop <= hops[1]; hop++) highest = max(highest, this.peaks[hop]);
    return highest + SILENCE;
  }
}
