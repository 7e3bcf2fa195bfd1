import { SILENCE, type GeneratorSetup } from '../generator.ts';
import type { Analysis } from './analysis.ts';
import { Oscillators } from './oscillators.ts';
import { MAX_ORDER, type Partial } from './partial.ts';
import type { Series } from './series.ts';
import type { BassSpectrum } from './bass-spectrum.ts';
import type { Tracker } from './tracker.ts';

/** A harmonic this far (42 dB) under the strongest partial is left out. */
const MIN_AMPLITUDE = 8e-3;
/** Left alone, harmonic k has a phase of k^2 times this, in turns. All in phase, they would make tall pulses. */
const DISPERSION = 1 / 20;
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
  private readonly aheadHops: number;
  private readonly hopSeconds: number;
  /** The share of a partial's phase error that one hop makes up. */
  private readonly pull: number;
  /** For each bin, the harmonics that stronger partials have put there: their frequency in bins, phase and amplitude. */
  private readonly placedBin: Float32Array;
  private readonly placedPhase: Float32Array;
  private readonly placedAmplitude: Float32Array;

  private minAmplitude = 0;
  // The partial in hand: its phase in the middle of the window, and the terms of its phase over the hop, in turns.
  private centrePhase = 0;
  private startPhase = 0;
  private advance = 0;
  private bend = 0;
  // The harmonic in hand: the offset that it should lock to, how firmly (0 to 1), and how far its offset turns in this hop.
  private amplitude = 0;
  private target = 0;
  private hold = 0;
  private turn = 0;

  /** The hop ends `aheadFrames` after the middle of the window. */
  constructor(setup: GeneratorSetup, { spectrum, tracker, hopFrames }: Analysis, series: Series, aheadFrames: number) {
    this.spectrum = spectrum;
    this.tracker = tracker;
    this.series = series;
    this.oscillators = new Oscillators(setup.arena, hopFrames, MAX_ORDER * tracker.partials.length);
    this.aheadHops = aheadFrames / hopFrames;
    this.hopSeconds = hopFrames / setup.rateHz;
    this.pull = aheadFrames > 0 ? (1000 * this.hopSeconds) / FORECAST_PULL_MS : 1;
    this.placedBin = new Float32Array(spectrum.size / 2);
    this.placedPhase = new Float32Array(spectrum.size / 2);
    this.placedAmplitude = new Float32Array(spectrum.size / 2);
  }

  /** Sets the oscillators for the next hop. */
  plan(): void {
    const { partials, count } = this.tracker;
    this.oscillators.clear();
    this.placedAmplitude.fill(0);
    this.minAmplitude = SILENCE + MIN_AMPLITUDE * Math.sqrt(partials[0].power);
    for (let index = 0; index < count; index++) {
      this.followPhase(partials[index]);
      this.addHarmonics(partials[index]);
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
    // A partial that is all but muted can jump to its phase unheard.
    const height = Math.max(1, (partial.bin * this.spectrum.binHz) / PULL_HZ);
    const pull =
      4 * partial.amplitude * partial.amplitude < partial.power ? 1 : Math.min(1, this.pull * height * height);
    this.advance = expected + pull * (error - Math.floor(error + 0.5)) - this.bend;
    const end = this.startPhase + this.advance + this.bend;
    partial.phase = end - Math.floor(end);
    partial.speed = speed;
  }

  private addHarmonics(partial: Partial): void {
    const { series, oscillators } = this;
    const { amplitudes, offsets } = partial;
    series.update(partial);
    const level = partial.present ? partial.amplitude : 0;
    const { firstOrder, lastOrder } = series;
    const wasFirst = partial.lastOrder > 0 ? partial.firstOrder : firstOrder;
    const wasLast = partial.lastOrder;
    const end = Math.max(wasLast, lastOrder);
    for (let order = Math.min(wasFirst, firstOrder); order <= end; order++) {
      const before = order >= wasFirst && order <= wasLast ? amplitudes[order] : 0;
      const wanted = order >= firstOrder && order <= lastOrder ? level * series.weights[order] : 0;
      // Between once and twice the minimum amplitude, the harmonic fades in.
      this.amplitude = series.gain * Math.max(0, Math.min(wanted, 2 * (wanted - this.minAmplitude)));
      this.turn = 0;
      if (this.amplitude > 0) this.align(partial, order, before === 0);
      amplitudes[order] = this.amplitude;
      if (before === 0 && this.amplitude === 0) continue;
      oscillators.phase = order * this.startPhase + offsets[order];
      oscillators.advance = order * this.advance + this.turn;
      oscillators.bend = order * this.bend;
      oscillators.from = before;
      oscillators.to = this.amplitude;
      oscillators.add();
      offsets[order] += this.turn;
    }
    partial.firstOrder = firstOrder;
    partial.lastOrder = lastOrder;
  }

  /** Sets how far a harmonic's offset turns in this hop. A new harmonic starts at the right offset. */
  private align(partial: Partial, order: number, isNew: boolean): void {
    this.target = order * order * DISPERSION;
    this.hold = 0;
    const hasSibling = this.lockToSibling(partial, order, isNew);
    if (!hasSibling) this.lockToInput(partial, order, isNew);
    partial.paired[order] = hasSibling ? 1 : 0;
    partial.inputOffsets[order] = this.target;
    this.turnTowardsTarget(partial, order, isNew);
    this.markPlaced(partial, order, hasSibling);
  }

  /** Two partials of one note share harmonics. False if no stronger partial has placed one at this frequency. */
  private lockToSibling(partial: Partial, order: number, isNew: boolean): boolean {
    const place = order * partial.bin;
    const bin = (place + 0.5) | 0;
    const placed = this.placedAmplitude[bin];
    const rangeHz = !isNew && partial.paired[order] === 1 ? SIBLING_HOLD_HZ : SIBLING_RANGE_HZ;
    if (!(placed > 0 && Math.abs(place - this.placedBin[bin]) * this.spectrum.binHz < rangeHz)) return false;
    this.hold = 1;
    this.target = this.placedPhase[bin] - order * this.centrePhase;
    // In phase, this one need only add enough for the powers to add.
    this.amplitude = Math.sqrt(placed * placed + this.amplitude * this.amplitude) - placed;
    return true;
  }

  /** Locks to the input's own harmonic, the more firmly the stronger it is and the nearer in frequency. */
  private lockToInput(partial: Partial, order: number, isNew: boolean): void {
    const { amplitude } = this;
    const bin = (order * partial.bin + 0.5) | 0;
    const re = this.spectrum.re[bin];
    const im = this.spectrum.im[bin];
    const inputPower = re * re + im * im;
    // Under a quarter of the new harmonic's amplitude, the input's own does not matter to their sum.
    if (!(16 * inputPower > amplitude * amplitude)) return;
    // The input's phase to within a degree, at a fraction of the cost of Math.atan2.
    const ratio = (Math.abs(im) - Math.abs(re)) / (Math.abs(im) + Math.abs(re));
    const quadrant = 0.125 + ratio * (0.15625 - 0.03125 * ratio * ratio);
    const inputPhase = Math.sign(im + SILENCE * SILENCE) * (0.25 + Math.sign(re) * (quadrant - 0.25));
    this.target = inputPhase - order * this.centrePhase;
    const slip = isNew ? 0 : this.target - partial.inputOffsets[order];
    const off = (slip - Math.floor(slip + 0.5)) / (this.hopSeconds * INPUT_RANGE_HZ);
    this.hold = Math.min(1, (4 * Math.sqrt(inputPower)) / amplitude - 1) / (1 + off * off * off * off);
  }

  /** The offset moves to the target as far as the lock holds, and otherwise back to its dispersed phase. */
  private turnTowardsTarget({ offsets }: Partial, order: number, isNew: boolean): void {
    const { target, hold } = this;
    const resting = order * order * DISPERSION;
    const lock = hold / LOCK_MS;
    const pace = lock + (1 - hold) / RELEASE_MS;
    const goal = target + (1 - lock / pace) * (resting - target - Math.floor(resting - target + 0.5));
    if (isNew) offsets[order] = goal;
    const error = goal - offsets[order];
    this.turn = 1000 * this.hopSeconds * pace * (error - Math.floor(error + 0.5));
  }

  /** Records the harmonic in the two bins around it, for those of weaker partials to lock to. */
  private markPlaced(partial: Partial, order: number, hasSibling: boolean): void {
    const { placedBin, placedPhase, placedAmplitude, amplitude } = this;
    const place = order * partial.bin;
    for (let near = place | 0; near <= place + 1; near++) {
      if (hasSibling) placedAmplitude[near] += placedAmplitude[near] > 0 ? amplitude : 0;
      else if (amplitude > placedAmplitude[near]) {
        placedBin[near] = place;
        placedPhase[near] = order * this.centrePhase + partial.offsets[order] + this.turn;
        placedAmplitude[near] = amplitude;
      }
    }
  }
}
