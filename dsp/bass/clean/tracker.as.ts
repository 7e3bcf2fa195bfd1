import { MIN_POWER } from '../generator.as.ts';
import { BassSpectrum } from './bass-spectrum.as.ts';
import { Partial } from './partial.as.ts';
import { LOWEST_HZ, Residual } from './residual.as.ts';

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
  readonly partials: StaticArray<Partial>;
  count: i32 = 0;
  readonly residual: Residual;
  private readonly spectrum: BassSpectrum;
  private readonly hopFrames: i32;
  private readonly spacingBins: f64;
  private readonly mostHopsUnseen: i32;
  private readonly peaks: StaticArray<i32>;
  private peakCount: i32 = 0;
  private strongest: f64 = 0;

  constructor(spectrum: BassSpectrum, hopFrames: i32, maxPartials: i32) {
    this.partials = new StaticArray<Partial>(maxPartials);
    for (let index = 0; index < maxPartials; index++) this.partials[index] = new Partial();
    const windowFrames = 2 * spectrum.halfWindowFrames;
    this.spectrum = spectrum;
    this.hopFrames = hopFrames;
    this.spacingBins = (MIN_SPACING * spectrum.size) / windowFrames;
    this.mostHopsUnseen = i32(Math.round((UNSEEN_WINDOWS * windowFrames) / hopFrames));
    this.residual = new Residual(spectrum);
    this.peaks = new StaticArray<i32>(spectrum.size >> 2);
  }

  reset(): void {
    this.count = 0;
  }

  /** Moves on by a hop, to the spectrum's latest transform. */
  update(): void {
    const partials = this.partials;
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
    const partials = this.partials;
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
    const spectrum = this.spectrum;
    const first = i32(ceil(LOWEST_HZ / spectrum.binHz));
    let below = spectrum.powerAt(first - 1);
    let power = spectrum.powerAt(first);
    let strongest = 0.0;
    this.peakCount = 0;
    for (let bin = first; bin < spectrum.topBin; bin++) {
      const above = spectrum.powerAt(bin + 1);
      const weight = spectrum.weights[bin];
      if (power > below && power >= above) this.peaks[this.peakCount++] = bin;
      strongest = max(strongest, power * weight * weight);
      below = power;
      power = above;
    }
    this.strongest = strongest;
  }

  private predict(partial: Partial): void {
    const angle = (2 * Math.PI * partial.bin * this.hopFrames) / this.spectrum.size;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const re = partial.re;
    partial.re = re * cos - partial.im * sin;
    partial.im = re * sin + partial.im * cos;
    partial.fresh = false;
  }

  private sort(): void {
    const partials = this.partials;
    for (let index = 1; index < this.count; index++) {
      const partial = partials[index];
      let to = index;
      for (; to > 0 && OVERTAKING * partials[to - 1].power < partial.power; to--) partials[to] = partials[to - 1];
      partials[to] = partial;
    }
  }

  /** Ends a partial that is too weak, too long without a peak, or too close to a stronger one. */
  private review(index: i32): void {
    const partial = this.partials[index];
    const reach = 0.5 + this.spacingBins / 3;
    partial.hopsUnseen++;
    for (let peak = 0; peak < this.peakCount; peak++) {
      if (abs(this.peaks[peak] - partial.bin) < reach) partial.hopsUnseen = 0;
    }
    const weak = partial.power < Math.max(MIN_POWER, DEATH_POWER * this.strongest) || this.strongest === 0;
    if (weak || partial.hopsUnseen > this.mostHopsUnseen || this.isCrowded(index)) this.lose(partial);
  }

  private lose(partial: Partial): void {
    this.residual.addPartial(partial, 1);
    partial.present = false;
  }

  /** Starts a partial at the strongest peak that the others do not explain. False if there is none, or no room. */
  private addPartial(): boolean {
    const partials = this.partials;
    let best = -1;
    let bestPower = Math.max(4 * MIN_POWER, BIRTH_POWER * this.strongest);
    for (let peak = 0; peak < this.peakCount; peak++) {
      const bin = this.peaks[peak];
      const re = this.residual.reAt(bin);
      const im = this.residual.imAt(bin);
      const weight = this.spectrum.weights[bin];
      const residual = re * re + im * im;
      const power = residual * weight * weight;
      if (power <= bestPower || 4 * residual < this.spectrum.powerAt(bin)) continue;
      best = peak;
      bestPower = power;
    }
    if (best < 0) return false;
    const bin = this.peaks[best];
    this.peaks[best] = this.peaks[--this.peakCount];
    if (this.claim(bin)) return true;
    if (this.count === partials.length) {
      const weakest = partials[this.count - 1];
      if (2 * weakest.power < bestPower && weakest.present) this.lose(weakest);
      return false;
    }
    const partial = partials[this.count];
    partial.present = partial.fresh = true;
    partial.lastOrder = 0;
    partial.trust = 0;
    this.seat(partial, bin);
    if (this.isCrowded(this.count)) this.lose(partial);
    else this.count++;
    return true;
  }

  /**
   * True if a partial lies on the same lobe of the spectrum as this peak. One that has no peak of its own moves there. A kick
   * is one broad, moving lobe: a second partial on it would split its power, and the two would play before it began.
   */
  private claim(bin: i32): boolean {
    const spectrum = this.spectrum;
    for (let index = 0; index < this.count; index++) {
      const partial = this.partials[index];
      const own = i32(partial.bin + 0.5);
      if (!partial.present || abs(own - bin) > HILL_SPACINGS * this.spacingBins) continue;
      const lower = min(spectrum.powerAt(own), spectrum.powerAt(bin));
      let valley = lower;
      for (let at = min(own, bin); at < max(own, bin); at++) valley = min(valley, spectrum.powerAt(at));
      if (valley < VALLEY_POWER * lower) continue;
      if (partial.hopsUnseen === 0) return true;
      this.residual.addPartial(partial, 1);
      this.seat(partial, bin);
      return true;
    }
    return false;
  }

  private seat(partial: Partial, bin: i32): void {
    partial.bin = bin;
    partial.re = partial.im = 0;
    partial.hopsUnseen = 0;
    this.residual.fit(partial);
    this.residual.fit(partial);
  }

  /** True if a partial before this one is too close to it. */
  private isCrowded(index: i32): boolean {
    const bin = this.partials[index].bin;
    for (let before = 0; before < index; before++) {
      const other = this.partials[before];
      if (other.present && abs(other.bin - bin) < this.spacingBins) return true;
    }
    return false;
  }
}
