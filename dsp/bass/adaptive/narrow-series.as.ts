import { clamp, dbToGain } from '../../blocks/maths.ts';
import { Analysis } from '../clean/analysis.as.ts';
import { MAX_ORDER, Partial } from '../clean/partial.as.ts';
import { Series } from '../clean/series.as.ts';
import { Controls } from '../controls.as.ts';
import { MIN_POWER } from '../generator.as.ts';
import { Powers } from './powers.as.ts';

/** A harmonic fades in over this many orders under the band, so that a slide moves no level. */
const RISE_ORDERS = 0.6;
/** Of the generator's rate: short of where resampling would mirror a harmonic. */
const TOP = 0.42;
const TIMBRE_SECONDS = 0.15;
/** The note's own harmonics shape the new ones once they have this much of its power (-35 dB), and stand out from the rest. */
const MIN_TIMBRE_POWER = 3e-4;
const MASKER_WEIGHT = 2;
/** A harmonic is turned down where the mix has less than this share of its mean power in the band, by 8 dB at most. */
const GAP_SHARE = 0.7;
const MIN_GAP_POWER = 0.16;
/** Under the first, a gap is the bass's own register, and its harmonics belong there. From the second up it is not. */
const OWN_REGISTER_HZ: f64 = 250;
const OTHER_REGISTER_HZ: f64 = 400;

/**
 * The first three or four harmonics that the loudspeaker plays, which is enough to carry the pitch. Where the note has
 * harmonics of its own, the new ones take on their proportions, so a hollow bass stays hollow.
 */
export class NarrowSeries extends Series {
  constructor(
    private readonly controls: Controls,
    private readonly analysis: Analysis,
    private readonly powers: Powers,
  ) {
    super();
  }

  update(partial: Partial): void {
    const controls = this.controls;
    const weights = this.weights;
    const spectrum = this.analysis.spectrum;
    const hz = partial.bin * spectrum.binHz;
    const start = Math.max(2, controls.bandHz / hz);
    // A kick is a knock, not a tone: it gets a band twice as wide.
    const end = start + controls.bandOrders * (1 + partial.kick);
    this.firstOrder = max(2, i32(ceil(start - RISE_ORDERS)));
    this.lastOrder = min(i32(Math.min(end, (TOP * spectrum.size) / partial.bin)), MAX_ORDER - 1);
    this.gain = partial.gain;
    this.readTimbre(partial);
    let power = 0.0;
    for (let order = this.firstOrder; order <= this.lastOrder; order++) {
      const outline = Math.min(1, Math.min(1 + (order - start) / RISE_ORDERS, end - order));
      const height = (order * hz) / controls.cutoffHz;
      const decay = height > 1 ? dbToGain(-controls.decayDbPerOctave * Math.log2(height)) : 1;
      weights[order] *= outline * decay * (order & 1 ? controls.oddGain : controls.evenGain);
      power += weights[order] * weights[order];
    }
    const scale = 1 / Math.sqrt(power + MIN_POWER);
    for (let order = this.firstOrder; order <= this.lastOrder; order++) weights[order] *= scale;
    this.spareGaps(partial);
  }

  /** A harmonic that falls in a gap of the mix is heard at a lower level, and would otherwise stand out as a peak. */
  private spareGaps(partial: Partial): void {
    const bin = partial.bin;
    const inBand = this.powers.recentBetween((this.firstOrder - 0.5) * bin, (this.lastOrder + 0.5) * bin);
    const usual = (GAP_SHARE * inBand) / (this.lastOrder - this.firstOrder + 1) + MIN_POWER;
    const least = Math.max(MIN_GAP_POWER, partial.floorShare);
    for (let order = this.firstOrder; order <= this.lastOrder; order++) {
      const share = this.powers.recentBetween((order - 0.5) * bin, (order + 0.5) * bin) / usual;
      const hz = order * bin * this.analysis.spectrum.binHz;
      const atHome = (OTHER_REGISTER_HZ - hz) / (OTHER_REGISTER_HZ - OWN_REGISTER_HZ);
      this.weights[order] *= Math.sqrt(clamp(Math.max(least, Math.max(atHome, share)), 0, 1));
    }
  }

  /** Sets each weight to the amplitude of the note's own harmonic, on a floor that evens out what cannot be made out. */
  private readTimbre(partial: Partial): void {
    const timbre = partial.timbre;
    const spectrum = this.analysis.spectrum;
    const step = this.analysis.hopSeconds / TIMBRE_SECONDS;
    if (partial.fresh) timbre.fill(0);
    const note = partial.power + MIN_POWER;
    let masker = 0.0;
    for (let order = this.firstOrder; order <= this.lastOrder; order++) {
      const beside = Math.min(1, spectrum.powerAt(i32((order + 0.5) * partial.bin + 0.5)) / note);
      const own = Math.min(1, spectrum.powerAt(i32(order * partial.bin + 0.5)) / note);
      timbre[order] += step * (own - beside - timbre[order]) + MIN_POWER;
      masker += beside / (this.lastOrder - this.firstOrder + 1);
    }
    // No note has a harmonic 0: its place holds the masker.
    timbre[0] += step * (masker - timbre[0]) + MIN_POWER;
    const floor = MIN_TIMBRE_POWER + MASKER_WEIGHT * timbre[0];
    for (let order = this.firstOrder; order <= this.lastOrder; order++)
      this.weights[order] = Math.sqrt(Math.sqrt(1 + Math.max(0, timbre[order]) / floor));
  }
}
