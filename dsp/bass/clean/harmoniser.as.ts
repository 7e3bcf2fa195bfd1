import { clamp } from '../../blocks/maths.ts';
import { Floats, floats } from '../../kernels/arrays.as.ts';
import { SILENCE } from '../generator.as.ts';
import { Analysis } from './analysis.as.ts';
import { BassSpectrum } from './bass-spectrum.as.ts';
import { Oscillators } from './oscillators.as.ts';
import { Harmonic, MAX_ORDER, Partial } from './partial.as.ts';
import { Series } from './series.as.ts';
import { Tracker } from './tracker.as.ts';

/** A harmonic this far (42 dB) under the strongest partial is left out. */
const MIN_AMPLITUDE = 8e-3;
/** Left alone, harmonic k has a phase of k^2 times this, in turns. All in phase, they would make tall pulses. */
const DISPERSION = 1.0 / 20;
/** How fast a harmonic turns into phase with what is there, and back once that has gone. */
const LOCK_MS = 22;
const RELEASE_MS = 120;
/**
 * A phase that is run on beyond the window is noisy, so the oscillators follow it only this fast; faster above
 * `PULL_HZ`, where the harmonics are of lower order and pitch moves by more hertz.
 */
const FORECAST_PULL_MS = 80;
const PULL_HZ = 110;
/** How far off in frequency one of the input's own harmonics may be for a new one to lock to it. */
const INPUT_RANGE_HZ = 5;
/** The same for another new harmonic. Once locked, it holds on further, so that it cannot flutter at the limit. */
const SIBLING_RANGE_HZ = 1.7;
const SIBLING_HOLD_HZ = 2.7;

/** The same angle, within half a turn of 0. */
function wrapped(turns: f64): f64 {
  return turns - floor(turns + 0.5);
}

/** A phase in turns to within a degree, at a fraction of the cost of `Math.atan2`. */
function roughPhase(re: f64, im: f64): f64 {
  const ratio = (abs(im) - abs(re)) / (abs(im) + abs(re));
  const quadrant = 0.125 + ratio * (0.15625 - 0.03125 * ratio * ratio);
  return copysign(0.25 + Math.sign(re) * (quadrant - 0.25), im);
}

/**
 * Plays the partials' harmonics, each with an oscillator. A harmonic's phase is a multiple of its partial's, plus an offset
 * that turns it into phase with whatever is already at its frequency. So it cannot cancel one that the note has.
 */
export class Harmoniser {
  /** They play one hop. */
  readonly oscillators: Oscillators;
  private readonly spectrum: BassSpectrum;
  private readonly tracker: Tracker;
  private readonly series: Series;
  private readonly aheadHops: f64;
  private readonly hopSeconds: f64;
  /** The share of a partial's phase error that one hop makes up. */
  private readonly pull: f64;
  /** For each bin, the harmonics that stronger partials have put there: their frequency in bins, phase and amplitude. */
  private readonly placedBin: Floats;
  private readonly placedPhase: Floats;
  private readonly placedAmplitude: Floats;
  // The partial in hand: its phase in the middle of the window, and the terms of its phase over the hop, in turns.
  private centrePhase: f64 = 0;
  private startPhase: f64 = 0;
  private advance: f64 = 0;
  private bend: f64 = 0;

  /** The hop ends `aheadFrames` after the middle of the window. */
  constructor(analysis: Analysis, series: Series, aheadFrames: f64) {
    const bins = analysis.spectrum.size >> 1;
    this.spectrum = analysis.spectrum;
    this.tracker = analysis.tracker;
    this.series = series;
    this.oscillators = new Oscillators(analysis.hopFrames, MAX_ORDER * analysis.tracker.partials.length);
    this.aheadHops = aheadFrames / analysis.hopFrames;
    this.hopSeconds = analysis.hopSeconds;
    this.pull = aheadFrames > 0 ? (1000 * analysis.hopSeconds) / FORECAST_PULL_MS : 1;
    this.placedBin = floats(bins);
    this.placedPhase = floats(bins);
    this.placedAmplitude = floats(bins);
    for (let index = 0; index < this.tracker.partials.length; index++)
      for (let order = 0; order < MAX_ORDER; order++) this.tracker.partials[index].harmonics[order] = new Harmonic();
  }

  /** Sets the oscillators for the next hop. */
  plan(): void {
    const partials = this.tracker.partials;
    this.oscillators.clear();
    this.placedAmplitude.clear();
    const minAmplitude = SILENCE + MIN_AMPLITUDE * Math.sqrt(partials[0].power);
    for (let index = 0; index < this.tracker.count; index++) {
      this.followPhase(partials[index]);
      this.addHarmonics(partials[index], minAmplitude);
    }
  }

  /** Finds the parabola from the last hop's phase to this one's that best fits the frequencies at both ends. */
  private followPhase(partial: Partial): void {
    const speed = partial.bin * this.spectrum.binHz * this.hopSeconds;
    this.centrePhase = Math.atan2(partial.im, partial.re) / (2 * Math.PI);
    const phase = this.centrePhase + speed * this.aheadHops;
    if (partial.fresh) {
      partial.speed = speed;
      partial.phase = phase - speed;
    }
    const expected = partial.present ? (speed + partial.speed) / 2 : partial.speed;
    const error = partial.present ? phase - partial.phase - expected : 0;
    this.startPhase = partial.phase;
    this.bend = expected - partial.speed;
    const height = Math.max(1, (partial.bin * this.spectrum.binHz) / PULL_HZ);
    // A partial that is all but muted can jump to its phase unheard.
    const muted = 4 * partial.amplitude * partial.amplitude < partial.power;
    const pull = muted ? 1.0 : Math.min(1, this.pull * height * height);
    this.advance = expected + pull * wrapped(error) - this.bend;
    const end = this.startPhase + this.advance + this.bend;
    partial.phase = end - floor(end);
    partial.speed = speed;
  }

  private addHarmonics(partial: Partial, minAmplitude: f64): void {
    const series = this.series;
    series.update(partial);
    const level = partial.present ? partial.amplitude : 0;
    const firstOrder = series.firstOrder;
    const lastOrder = series.lastOrder;
    const wasFirst = partial.lastOrder > 0 ? partial.firstOrder : firstOrder;
    const wasLast = partial.lastOrder;
    for (let order = min(wasFirst, firstOrder), end = max(wasLast, lastOrder); order <= end; order++) {
      const harmonic = partial.harmonics[order];
      const before = order >= wasFirst && order <= wasLast ? harmonic.amplitude : 0;
      const wanted = order >= firstOrder && order <= lastOrder ? level * series.weights[order] : 0;
      // Between once and twice the minimum amplitude, the harmonic fades in.
      harmonic.amplitude = series.gain * clamp(2 * (wanted - minAmplitude), 0, wanted);
      if (before === 0 && harmonic.amplitude === 0) continue;
      const turn = harmonic.amplitude > 0 ? this.align(harmonic, order, order * partial.bin, before === 0) : 0;
      const phase = order * this.startPhase + harmonic.offset;
      this.oscillators.add(phase, order * this.advance + turn, order * this.bend, before, harmonic.amplitude);
      harmonic.offset += turn;
    }
    partial.firstOrder = firstOrder;
    partial.lastOrder = lastOrder;
  }

  /**
   * How far a harmonic's offset turns in this hop: to its target as far as the lock holds, and otherwise back to its
   * dispersed phase. A new harmonic starts at the right offset. `place` is its frequency in bins.
   */
  private align(harmonic: Harmonic, order: i32, place: f64, isNew: boolean): f64 {
    const resting = order * order * DISPERSION;
    harmonic.paired = this.lockToSibling(harmonic, order, place, isNew);
    const hold = harmonic.paired ? 1.0 : this.lockToInput(harmonic, order, place, isNew);
    const lock = hold / LOCK_MS;
    const pace = lock + (1 - hold) / RELEASE_MS;
    const goal = harmonic.target + (1 - lock / pace) * wrapped(resting - harmonic.target);
    if (isNew) harmonic.offset = goal;
    const turn = 1000 * this.hopSeconds * pace * wrapped(goal - harmonic.offset);
    this.markPlaced(harmonic, place, order * this.centrePhase + harmonic.offset + turn);
    return turn;
  }

  /** Two partials of one note share harmonics. False if no stronger partial has placed one at this frequency. */
  private lockToSibling(harmonic: Harmonic, order: i32, place: f64, isNew: boolean): boolean {
    const bin = i32(place + 0.5);
    const placed = this.placedAmplitude[bin];
    const rangeHz = !isNew && harmonic.paired ? SIBLING_HOLD_HZ : SIBLING_RANGE_HZ;
    if (!(placed > 0 && abs(place - this.placedBin[bin]) * this.spectrum.binHz < rangeHz)) return false;
    harmonic.target = this.placedPhase[bin] - order * this.centrePhase;
    // In phase, this one need only add enough for the powers to add.
    harmonic.amplitude = Math.sqrt(placed * placed + harmonic.amplitude * harmonic.amplitude) - placed;
    return true;
  }

  /** Locks to the input's own harmonic. Gives how firmly, from 0 to 1: more the stronger it is and the nearer in frequency. */
  private lockToInput(harmonic: Harmonic, order: i32, place: f64, isNew: boolean): f64 {
    const bin = i32(place + 0.5);
    const inputPower = this.spectrum.powerAt(bin);
    const lastTarget = harmonic.target;
    harmonic.target = order * order * DISPERSION;
    // Under a quarter of the new harmonic's amplitude, the input's own does not matter to their sum.
    if (!(16 * inputPower > harmonic.amplitude * harmonic.amplitude)) return 0;
    harmonic.target = roughPhase(this.spectrum.re[bin], this.spectrum.im[bin]) - order * this.centrePhase;
    const off = isNew ? 0.0 : wrapped(harmonic.target - lastTarget) / (this.hopSeconds * INPUT_RANGE_HZ);
    return Math.min(1, (4 * Math.sqrt(inputPower)) / harmonic.amplitude - 1) / (1 + off * off * off * off);
  }

  /** Records the harmonic in the two bins around it, for those of weaker partials to lock to. */
  private markPlaced(harmonic: Harmonic, place: f64, phase: f64): void {
    const placedAmplitude = this.placedAmplitude;
    for (let near = i32(place), end = near + 2; near < end; near++) {
      if (harmonic.paired) {
        if (placedAmplitude[near] > 0) placedAmplitude[near] += harmonic.amplitude;
      } else if (harmonic.amplitude > placedAmplitude[near]) {
        this.placedBin[near] = place;
        this.placedPhase[near] = phase;
        placedAmplitude[near] = harmonic.amplitude;
      }
    }
  }
}
