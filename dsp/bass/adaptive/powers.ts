import type { Address } from '../../kernels/address.ts';
import type { Arena, Doubles } from '../../kernels/arena.ts';
import type { Kernels } from '../../kernels/kernels.generated.ts';
import type { Analysis } from '../clean/analysis.ts';
import { SILENCE } from '../generator.ts';

/** Keeps ratios finite and averages clear of denormals. */
export const MIN_POWER = SILENCE * SILENCE;

/** What is not bass lies between these. */
const PROGRAMME_HZ = [200, 3300];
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
  readonly bins: Doubles;
  /** At each bin, the sum of those under it. */
  readonly below: Doubles;
  /** The same over the last second or so. */
  readonly recentBelow: Doubles;
  /** No higher bin is read. */
  readonly topBin: number;
  /** The bass's own power is the sum of its partials'. */
  bass = NaN;
  /** The part of it that counts as true bass. */
  trustedBass = NaN;
  /** This hop's weight among the recent ones. Each weighs as much as its true bass, so that averages hold through a rest. */
  step = NaN;
  /** Slowly falling peaks of the bass, and of all above it. */
  bassPeak = NaN;
  programmePeak = NaN;
  /** All above the bass, over the last moments. */
  programme = NaN;
  /** Seconds since the bass was last far weaker than it is now, up to 2. */
  bassAge = NaN;
  /** The detector's reading of how far that is held notes, from 0 to 1. */
  tonality = NaN;
  /** Every memory is multiplied by this at each hop. It is under 1 only in a gap. */
  retention = NaN;
  private readonly analysis: Analysis;
  private readonly kernels: Kernels;
  /** For the kernels: what scales a bin's power; and a hop's step, with `MIN_POWER`. */
  private readonly scale: Doubles;
  private readonly terms: Doubles;
  private pastBass = NaN;

  constructor(arena: Arena, analysis: Analysis) {
    const { binHz, size, halfWindowFrames } = analysis.spectrum;
    this.analysis = analysis;
    this.topBin = Math.min(size / 2 - 1, Math.round(PROGRAMME_HZ[1] / binHz));
    this.bins = arena.doubles(this.topBin + 1);
    this.below = arena.doubles(this.topBin + 2);
    this.recentBelow = arena.doubles(this.topBin + 2);
    this.kernels = arena.kernels;
    this.scale = arena.doubles(1);
    // The noise bandwidth of a Hann window is 1.5 cycles a window.
    this.scale[0] = (2 * halfWindowFrames) / (1.5 * size);
    this.terms = arena.doubles(2);
    this.terms[1] = MIN_POWER;
  }

  reset(): void {
    this.bass = this.pastBass = this.bassPeak = this.programme = this.programmePeak = MIN_POWER;
    this.bassAge = this.tonality = 0;
    this.retention = 1;
    this.recentBelow.fill(0);
  }

  readSpectrum(): void {
    const { bins, below, scale } = this;
    const { spectrum, tracker } = this.analysis;
    const { re, im } = spectrum;
    this.kernels.sumPowers(
      re.byteOffset,
      im.byteOffset,
      scale.byteOffset,
      bins.byteOffset,
      below.byteOffset,
      bins.length,
    );
    let bass = 0;
    for (let index = 0; index < tracker.count; index++) {
      const partial = tracker.partials[index];
      bass += Number(partial.present) * partial.power;
    }
    this.bass = bass + MIN_POWER;
  }

  /** Follows the detector's verdict on the partials. */
  weighHop(): void {
    const { hopSeconds, tracker } = this.analysis;
    let bass = 0;
    for (let index = 0; index < tracker.count; index++) {
      const { present, power, trust } = tracker.partials[index];
      bass += Number(present) * power * trust;
    }
    bass += MIN_POWER;
    this.trustedBass = bass;
    this.pastBass = this.retention * (1 - hopSeconds / MEMORY_SECONDS) * this.pastBass + bass;
    const { below, recentBelow, terms } = this;
    terms[0] = this.step = bass / this.pastBass;
    this.kernels.followValues(
      (below.byteOffset + 8) as Address,
      terms.byteOffset,
      (recentBelow.byteOffset + 8) as Address,
      below.length - 1,
    );
  }

  followPeaks(): void {
    const { below, topBin } = this;
    const { hopSeconds, spectrum } = this.analysis;
    const whole = below[topBin + 1];
    const upper = whole - below[(PROGRAMME_HZ[0] / spectrum.binHz) | 0];
    const inGap = Number(whole < GAP_POWER * (this.programmePeak + this.bassPeak) + 100 * MIN_POWER);
    const retention = (this.retention = 1 - (inGap * hopSeconds) / GAP_SECONDS);
    const fallPerDb = (hopSeconds * Math.LN10) / 10;
    this.programme =
      retention * this.programme + (hopSeconds / PROGRAMME_SECONDS) * (upper + MIN_POWER - this.programme);
    const programme = retention * (1 - PROGRAMME_FALL_DB_PER_SECOND * fallPerDb) * this.programmePeak;
    this.programmePeak = Math.max(this.programme, programme, MIN_POWER);
    const held = retention * (1 - BASS_FALL_DB_PER_SECOND * fallPerDb) * this.bassPeak;
    this.bassPeak = Math.max(this.bass, held);
    this.bassAge = Math.min(2, (this.bassAge * held) / this.bassPeak + hopSeconds);
  }
}
