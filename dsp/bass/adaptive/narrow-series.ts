import { NEPERS_PER_DB } from '../../blocks/block.ts';
import type { Analysis } from '../clean/analysis.ts';
import { MAX_ORDER, type Partial } from '../clean/partial.ts';
import type { Series } from '../clean/series.ts';
import type { Controls } from '../controls.ts';
import type { GeneratorSetup } from '../generator.ts';
import { MIN_POWER, type Powers } from './powers.ts';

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
/** Under these, a gap is the bass's own register, and its harmonics belong there. */
const OWN_REGISTER_HZ = [250, 400];

/**
 * The first three or four harmonics that the loudspeaker plays, which is enough to carry the pitch. Where the note has
 * harmonics of its own, the new ones take on their proportions, so a hollow bass stays hollow.
 */
export class NarrowSeries implements Series {
  firstOrder = 0;
  lastOrder = 0;
  gain = NaN;
  readonly weights = new Float64Array(MAX_ORDER);
  private readonly controls: Controls;
  private readonly analysis: Analysis;
  private readonly powers: Powers;

  constructor({ controls }: GeneratorSetup, analysis: Analysis, powers: Powers) {
    this.powers = powers;
    this.controls = controls;
    this.analysis = analysis;
  }

  update(partial: Partial): void {
    const { weights } = this;
    const { bandHz, cutoffHz, decayDbPerOctave, oddGain, evenGain } = this.controls;
    const { binHz, size } = this.analysis.spectrum;
    const hz = partial.bin * binHz;
    // A kick is a knock, not a tone: it gets a band twice as wide.
    const bandOrders = this.controls.bandOrders * (1 + partial.kick);
    const start = Math.max(2, bandHz / hz);
    this.firstOrder = Math.max(2, Math.ceil(start - RISE_ORDERS)) | 0;
    this.lastOrder = Math.min(start + bandOrders, (TOP * size) / partial.bin, MAX_ORDER - 1) | 0;
    this.gain = partial.gain;
    this.readTimbre(partial);
    let power = 0;
    for (let order = this.firstOrder; order <= this.lastOrder; order++) {
      const outline = Math.min(1, 1 + (order - start) / RISE_ORDERS, start + bandOrders - order);
      const decay = Math.exp(-decayDbPerOctave * Math.log2(Math.max(1, (order * hz) / cutoffHz)) * NEPERS_PER_DB);
      weights[order] *= outline * decay * (evenGain + (order & 1) * (oddGain - evenGain));
      power += weights[order] * weights[order];
    }
    const scale = 1 / Math.sqrt(power + MIN_POWER);
    for (let order = this.firstOrder; order <= this.lastOrder; order++) weights[order] *= scale;
    this.spareGaps(partial);
  }

  /** A harmonic that falls in a gap of the mix is heard at a lower level, and would otherwise stand out as a peak. */
  private spareGaps({ bin, floorShare }: Partial): void {
    const { weights, firstOrder, lastOrder } = this;
    const { recentBelow, topBin } = this.powers;
    const start = Math.min(topBin, (firstOrder - 0.5) * bin) | 0;
    const end = Math.min(topBin, (lastOrder + 0.5) * bin) | 0;
    const usual = (GAP_SHARE * (recentBelow[end + 1] - recentBelow[start])) / (lastOrder - firstOrder + 1) + MIN_POWER;
    for (let order = firstOrder; order <= lastOrder; order++) {
      const from = Math.min(topBin, (order - 0.5) * bin) | 0;
      const to = Math.min(topBin, (order + 0.5) * bin) | 0;
      const share = (recentBelow[to + 1] - recentBelow[from]) / usual;
      const hz = order * bin * this.analysis.spectrum.binHz;
      const atHome = (OWN_REGISTER_HZ[1] - hz) / (OWN_REGISTER_HZ[1] - OWN_REGISTER_HZ[0]);
      weights[order] *= Math.sqrt(Math.min(1, Math.max(MIN_GAP_POWER, floorShare, atHome, share)));
    }
  }

  /** Sets each weight to the amplitude of the note's own harmonic, on a floor that evens out what cannot be made out. */
  private readTimbre(partial: Partial): void {
    const { weights, firstOrder, lastOrder } = this;
    const { bin, timbre } = partial;
    const { re, im } = this.analysis.spectrum;
    const step = this.analysis.hopSeconds / TIMBRE_SECONDS;
    if (partial.fresh) timbre.fill(0);
    const note = partial.power + MIN_POWER;
    let masker = 0;
    for (let order = firstOrder; order <= lastOrder; order++) {
      const at = (order * bin + 0.5) | 0;
      const between = ((order + 0.5) * bin + 0.5) | 0;
      const beside = Math.min(1, (re[between] * re[between] + im[between] * im[between]) / note);
      const own = Math.min(1, (re[at] * re[at] + im[at] * im[at]) / note);
      timbre[order] += step * (own - beside - timbre[order]) + MIN_POWER;
      masker += beside / (lastOrder - firstOrder + 1);
    }
    // No note has a harmonic 0: its place holds the masker.
    timbre[0] += step * (masker - timbre[0]) + MIN_POWER;
    const floor = MIN_TIMBRE_POWER + MASKER_WEIGHT * timbre[0];
    for (let order = firstOrder; order <= lastOrder; order++)
      weights[order] = Math.sqrt(Math.sqrt(1 + Math.max(0, timbre[order]) / floor));
  }
}
