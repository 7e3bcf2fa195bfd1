import { SILENCE } from '../generator.ts';
import { Partial } from './partial.ts';
import { LOWEST_HZ, Residual } from './residual.ts';
import type { BassSpectrum } from './bass-spectrum.ts';

const BIRTHS_PER_HOP = 3;

/** A partial starts within 36 dB of the strongest, and ends 42 dB under it. */
const BIRTH_POWER = 2.5e-4;
const DEATH_POWER = 6e-5;
/** A partial moves ahead of another at this many times its power, so that equals do not keep changing places. */
const OVERTAKING = 2;
/** Two partials are one if they come closer than this many cycles a window. */
const MIN_SPACING = 1.2;
/** Within this many such spacings they are also one, unless the power between them dips to this share of the weaker's. */
const HILL_SPACINGS = 3;
const VALLEY_POWER = 0.7;
/** Close notes merge into one peak for a part of each beat. A partial may go without a peak of its own for this long. */
const UNSEEN_WINDOWS = 0.5;

/** Describes the bass as a sum of sinusoids: which go on from the last hop, which have ended and which are new. */
export class Tracker {
  /** The first `count` are in use, roughly strongest first. */
  readonly partials: Partial[];
  count = 0;
  readonly residual: Residual;
  private readonly spectrum: BassSpectrum;
  private readonly hopFrames: number;
  private readonly spacingBins: number;
  private readonly mostHopsUnseen: number;
  private readonly peaks: Int32Array;
  private peakCount = 0;
  private strongest = 0;

  constructor(spectrum: BassSpectrum, hopFrames: number, maxPartials: number) {
    this.partials = Array.from({ length: maxPartials }, () => new Partial());
    const windowFrames = 2 * spectrum.halfWindowFrames;
    this.spectrum = spectrum;
    this.hopFrames = hopFrames;
    this.spacingBins = (MIN_SPACING * spectrum.size) / windowFrames;
    this.mostHopsUnseen = Math.round((UNSEEN_WINDOWS * windowFrames) / hopFrames);
    this.residual = new Residual(spectrum);
    this.peaks = new Int32Array(spectrum.size / 4);
  }

  reset(): void {
    this.count = 0;
  }

  /** Moves on by a hop, to the spectrum's latest transform. */
  update(): void {
    const { partials } = this;
    this.dropLost();
    this.findPeaks();
    this.residual.restart();
    for (let index = 0; index < this.count; index++) {
      this.predict(partials[index]);
      this.residual.addPartial(partials[index], -1);
    }
    for (let index = 0; index < this.count; index++) this.residual.fit(partials[index]);
    this.sort();
    for (let index = 0; index < this.count; index++) this.review(index);
    for (let birth = 0; birth < BIRTHS_PER_HOP; birth++) if (!this.addPartial()) break;
  }

  private dropLost(): void {
    const { partials } = this;
    let kept = 0;
    for (let index = 0; index < this.count; index++) {
      const partial = partials[index];
      if (!partial.present) continue;
      partials[index] = partials[kept];
      partials[kept++] = partial;
    }
    this.count = kept;
  }

  private findPeaks(): void {
    const { re, im, weights, topBin, binHz } = this.spectrum;
    const first = Math.ceil(LOWEST_HZ / binHz);
    let below = re[first - 1] * re[first - 1] + im[first - 1] * im[first - 1];
    let power = re[first] * re[first] + im[first] * im[first];
    let strongest = 0;
    this.peakCount = 0;
    for (let bin = first; bin < topBin; bin++) {
      const above = re[bin + 1] * re[bin + 1] + im[bin + 1] * im[bin + 1];
      if (power > below && power >= above) this.peaks[this.peakCount++] = bin;
      strongest = Math.max(strongest, power * weights[bin] * weights[bin]);
      below = power;
      power = above;
    }
    this.strongest = strongest;
  }

  private predict(partial: Partial): void {
    const angle = (2 * Math.PI * partial.bin * this.hopFrames) / this.spectrum.size;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const { re, im } = partial;
    partial.re = re * cos - im * sin;
    partial.im = re * sin + im * cos;
    partial.fresh = false;
  }

  private sort(): void {
    const { partials } = this;
    for (let index = 1; index < this.count; index++) {
      const partial = partials[index];
      let to = index;
      for (; to > 0 && OVERTAKING * partials[to - 1].power < partial.power; to--) partials[to] = partials[to - 1];
      partials[to] = partial;
    }
  }

  /** Ends a partial that is too weak, too long without a peak, or too close to a stronger one. */
  private review(index: number): void {
    const { partials, spacingBins } = this;
    const partial = partials[index];
    partial.hopsUnseen++;
    for (let peak = 0; peak < this.peakCount; peak++) {
      if (Math.abs(this.peaks[peak] - partial.bin) < 0.5 + spacingBins / 3) partial.hopsUnseen = 0;
    }
    const leastPower = Math.max(SILENCE * SILENCE, DEATH_POWER * this.strongest);
    const gone = partial.power < leastPower || this.strongest === 0 || partial.hopsUnseen > this.mostHopsUnseen;
    this.loseIf(gone || this.isCrowded(index), partial);
  }

  /** The condition is an argument so that the rare reasons take no branch of their own, which V8 would compile late. */
  private loseIf(lost: boolean, partial: Partial): void {
    if (!lost) return;
    this.residual.addPartial(partial, 1);
    partial.present = false;
  }

  /** Starts a partial at the strongest peak that the others do not explain. False if there is none, or no room. */
  private addPartial(): boolean {
    const { partials } = this;
    const { re: residualRe, im: residualIm } = this.residual;
    const { re, im, weights } = this.spectrum;
    let best = -1;
    let bestPower = Math.max(4 * SILENCE * SILENCE, BIRTH_POWER * this.strongest);
    for (let peak = 0; peak < this.peakCount; peak++) {
      const bin = this.peaks[peak];
      const residual = residualRe[bin] * residualRe[bin] + residualIm[bin] * residualIm[bin];
      const power = residual * weights[bin] * weights[bin];
      if (power <= bestPower || 4 * residual < re[bin] * re[bin] + im[bin] * im[bin]) continue;
      best = peak;
      bestPower = power;
    }
    if (best < 0) return false;
    const bin = this.peaks[best];
    this.peaks[best] = this.peaks[--this.peakCount];
    if (this.claim(bin)) return true;
    if (this.count === partials.length) {
      const weakest = partials[this.count - 1];
      this.loseIf(2 * weakest.power < bestPower && weakest.present, weakest);
      return false;
    }
    const partial = partials[this.count];
    partial.present = partial.fresh = true;
    partial.lastOrder = partial.trust = 0;
    this.seat(partial, bin);
    this.loseIf(this.isCrowded(this.count), partial);
    if (partial.present) this.count++;
    return true;
  }

  /**
   * True if a partial lies on the same lobe of the spectrum as this peak. One that has no peak of its own moves there. A kick
   * is one broad, moving lobe: a second partial on it would split its power, and the two would play before it began.
   */
  private claim(bin: number): boolean {
    const { re, im } = this.spectrum;
    for (let index = 0; index < this.count; index++) {
      const partial = this.partials[index];
      const own = (partial.bin + 0.5) | 0;
      if (!partial.present || Math.abs(own - bin) > HILL_SPACINGS * this.spacingBins) continue;
      const lower = Math.min(re[own] * re[own] + im[own] * im[own], re[bin] * re[bin] + im[bin] * im[bin]);
      let valley = lower;
      for (let at = Math.min(own, bin); at < Math.max(own, bin); at++)
        valley = Math.min(valley, re[at] * re[at] + im[at] * im[at]);
      if (valley < VALLEY_POWER * lower) continue;
      if (partial.hopsUnseen === 0) return true;
      this.residual.addPartial(partial, 1);
      this.seat(partial, bin);
      return true;
    }
    return false;
  }

  private seat(partial: Partial, bin: number): void {
    partial.bin = bin;
    partial.re = partial.im = partial.hopsUnseen = 0;
    this.residual.fit(partial);
    this.residual.fit(partial);
  }

  /** True if a partial before this one is too close to it. */
  private isCrowded(index: number): boolean {
    const { partials } = this;
    for (let other = 0; other < index; other++) {
      if (partials[other].present && Math.abs(partials[other].bin - partials[index].bin) < this.spacingBins)
        return true;
    }
    return false;
  }
}
