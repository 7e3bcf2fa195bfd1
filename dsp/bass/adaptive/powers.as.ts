import { doubles } from '../../kernels/arrays.as.ts';
import { promoted } from '../../kernels/floats.as.ts';
import { Analysis } from '../clean/analysis.as.ts';
import { MIN_POWER } from '../generator.as.ts';

/** What is not bass lies between these. */
const PROGRAMME_START_HZ = 200;
const PROGRAMME_END_HZ = 3300;
const PROGRAMME_SECONDS = 0.3;
const MEMORY_SECONDS = 1;
/** The held peaks fall slowly, so that a pause does not make rumble look strong. */
const PROGRAMME_FALL_DB_PER_SECOND = 1.5;
const BASS_FALL_DB_PER_SECOND = 3;
/** This far (70 dB) under the programme is the silence between two tracks, in which all is forgotten this fast. */
const GAP_POWER = 1e-7;
const GAP_SECONDS = 0.12;

/** The levels of one hop that the sidechain's parts share. A power is the squared amplitude of a sinusoid. */
export class Powers {
  /** Of each bin, scaled so that a band's add up to its power. */
  readonly bins: Float64Array;
  /** At each bin, the sum of those under it. */
  readonly below: Float64Array;
  /** No higher bin is read. */
  readonly topBin: i32;
  readonly hopSeconds: f64;
  /** The bass's own power is the sum of its partials'. */
  bass: f64 = 0;
  /** The part of it that counts as true bass. */
  trustedBass: f64 = 0;
  /** This hop's weight among the recent ones. Each weighs as much as its true bass, so that averages hold through a rest. */
  step: f64 = 0;
  /** Slowly falling peaks of the bass, and of all above it. */
  bassPeak: f64 = 0;
  programmePeak: f64 = 0;
  /** All above the bass, over the last moments. */
  programme: f64 = 0;
  /** Seconds since the bass was last far weaker than it is now, up to 2. */
  bassAge: f64 = 0;
  /** The detector's reading of how far that is held notes, from 0 to 1. */
  tonality: f64 = 0;
  /** Every memory is multiplied by this at each hop. It is under 1 only in a gap. */
  retention: f64 = 0;
  private readonly analysis: Analysis;
  /** `below` over the last second or so. */
  private readonly recentBelow: Float64Array;
  private pastBass: f64 = 0;

  constructor(analysis: Analysis) {
    const topBin = min((analysis.spectrum.size >> 1) - 1, i32(Math.round(PROGRAMME_END_HZ / analysis.spectrum.binHz)));
    this.analysis = analysis;
    this.topBin = topBin;
    this.hopSeconds = analysis.hopSeconds;
    this.bins = doubles(topBin + 1);
    this.below = doubles(topBin + 2);
    this.recentBelow = doubles(topBin + 2);
  }

  reset(): void {
    this.bass = this.pastBass = this.bassPeak = this.programme = this.programmePeak = MIN_POWER;
    this.bassAge = this.tonality = 0;
    this.retention = 1;
    this.recentBelow.fill(0);
  }

  /** The power of the bin nearest to a place. */
  @inline
  nearest(bin: f64): f64 {
    return this.bins[i32(bin + 0.5)];
  }

  /** The recent power of a band, with the bins that its ends lie in. */
  recentBetween(fromBin: f64, toBin: f64): f64 {
    return this.recentBelow[min(this.topBin, i32(toBin)) + 1] - this.recentBelow[min(this.topBin, i32(fromBin))];
  }

  readSpectrum(): void {
    const spectrum = this.analysis.spectrum;
    const tracker = this.analysis.tracker;
    // The noise bandwidth of a Hann window is 1.5 cycles a window.
    const scale = f64x2.splat((2 * spectrum.halfWindowFrames) / (1.5 * spectrum.size));
    const re = spectrum.re.dataStart;
    const im = spectrum.im.dataStart;
    const bins = this.bins.dataStart;
    const below = this.below.dataStart;
    for (let at: usize = 0, sum = 0.0, bytes = usize(this.bins.byteLength); at < bytes; at += 16) {
      const a = promoted(re + (at >> 1));
      const b = promoted(im + (at >> 1));
      const power = f64x2.mul(scale, f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)));
      v128.store(bins + at, power);
      store<f64>(below + at, (sum += f64x2.extract_lane(power, 0)), 8);
      store<f64>(below + at, (sum += f64x2.extract_lane(power, 1)), 16);
    }
    let bass = 0.0;
    for (let index = 0; index < tracker.count; index++) {
      const partial = tracker.partials[index];
      if (partial.present) bass += partial.power;
    }
    this.bass = bass + MIN_POWER;
  }

  /** Follows the detector's verdict on the partials. */
  weighHop(): void {
    const tracker = this.analysis.tracker;
    let bass = 0.0;
    for (let index = 0; index < tracker.count; index++) {
      const partial = tracker.partials[index];
      if (partial.present) bass += partial.power * partial.trust;
    }
    bass += MIN_POWER;
    this.trustedBass = bass;
    this.pastBass = this.retention * (1 - this.hopSeconds / MEMORY_SECONDS) * this.pastBass + bass;
    this.step = bass / this.pastBass;
    const step = f64x2.splat(this.step);
    const floor = f64x2.splat(MIN_POWER);
    const below = this.below.dataStart;
    const recent = this.recentBelow.dataStart;
    for (let at: usize = 8, bytes = usize(this.below.byteLength); at < bytes; at += 16) {
      const average = v128.load(recent + at);
      const change = f64x2.sub(f64x2.add(v128.load(below + at), floor), average);
      v128.store(recent + at, f64x2.add(average, f64x2.mul(step, change)));
    }
  }

  followPeaks(): void {
    const hopSeconds = this.hopSeconds;
    const whole = this.below[this.topBin + 1];
    const upper = whole - this.below[i32(PROGRAMME_START_HZ / this.analysis.spectrum.binHz)];
    const inGap = whole < GAP_POWER * (this.programmePeak + this.bassPeak) + 100 * MIN_POWER;
    const retention = (this.retention = inGap ? 1 - hopSeconds / GAP_SECONDS : 1);
    const fallPerDb = (hopSeconds * Math.LN10) / 10;
    this.programme =
      retention * this.programme + (hopSeconds / PROGRAMME_SECONDS) * (upper + MIN_POWER - this.programme);
    const programme = retention * (1 - PROGRAMME_FALL_DB_PER_SECOND * fallPerDb) * this.programmePeak;
    this.programmePeak = Math.max(this.programme, Math.max(programme, MIN_POWER));
    const held = retention * (1 - BASS_FALL_DB_PER_SECOND * fallPerDb) * this.bassPeak;
    this.bassPeak = Math.max(this.bass, held);
    this.bassAge = Math.min(2, (this.bassAge * held) / this.bassPeak + hopSeconds);
  }
}
