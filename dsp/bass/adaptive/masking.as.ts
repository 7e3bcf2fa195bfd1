import { clamp } from '../../blocks/maths.ts';
import { Partial } from '../clean/partial.as.ts';
import { Controls } from '../controls.as.ts';
import { MIN_POWER } from '../generator.as.ts';
import { Hearing } from './hearing.as.ts';
import { Powers } from './powers.as.ts';
import { SlowLevel } from './slow-level.as.ts';

/** A note's harmonics get this many times the power of all else in their band. Its own need less to be left alone. */
const NOTE_OVER_MASKER = 3;
const OWN_OVER_MASKER = 1.4;
/** A kick has no pitch to stand out by, so it is set against all that the loudspeaker plays between these multiples of the cutoff. */
const KICK_BAND_START = 0.7;
const KICK_BAND_END = 2.8;
const KICK_OVER_MASKER = 1.1;
/** The band moves with the note, so the masker is followed for three notes, this many octaves apart. */
const LOWEST_NOTE_HZ = 40;
const NOTE_OCTAVES = 0.7;
const NOTE_RATIO = 2 ** NOTE_OCTAVES;
const NOTES = 3;
/** A harmonic has its power within this of its frequency. */
const HARMONIC_REACH_HZ = 11;
/** Against the bass. The least is where a level starts from when a masker comes in. */
const LEAST_POWER = 1e-4;
const MOST_POWER = 3;
const MAX_RISE_DB = 4;
const MAX_FALL_DB = 6;

/** How strong a partial's harmonics must be to stand out from what else is in their band. */
export class Masking {
  /** For each of the notes, and then for a kick. */
  private readonly levels: SlowLevel[] = [];
  /** The share of the band's power that is the note's own harmonics. */
  private ownShare: f64 = 0;

  constructor(
    private readonly controls: Controls,
    private readonly binHz: f64,
    private readonly powers: Powers,
    private readonly hearing: Hearing,
  ) {
    for (let index = 0; index <= NOTES; index++)
      this.levels.push(new SlowLevel(powers, LEAST_POWER, MOST_POWER, MAX_RISE_DB, MAX_FALL_DB));
  }

  reset(): void {
    for (let index = 0; index <= NOTES; index++) this.levels[index].reset();
    this.ownShare = 0;
  }

  /** Adds this hop, whose bass has its fundamental at `rootBin`. */
  update(rootBin: f64): void {
    const below = this.powers.below;
    this.followOwnShare(rootBin);
    for (let note = 0, bin = LOWEST_NOTE_HZ / this.binHz; note < NOTES; note++, bin *= NOTE_RATIO) {
      const first = Math.max(2 * bin, this.controls.bandHz / this.binHz);
      const band = below[i32(first + 3 * bin)] - below[i32(first - 0.3 * bin)];
      this.levels[note].follow((NOTE_OVER_MASKER * band) / this.powers.trustedBass);
    }
    this.followKickBand();
  }

  /** How far the note's own harmonics fall short of standing out, from 0 to 1. */
  get lacking(): f64 {
    const own = Math.max(0, this.ownShare);
    // A gain above 0 dB raises the aim, so that a note which was just loud enough gets harmonics too.
    return Math.max(0, 1 - own - own / (OWN_OVER_MASKER * Math.max(1, this.controls.gain * this.controls.gain)));
  }

  /** The harmonics' power over the partial's. */
  powerFor(partial: Partial): f64 {
    const levels = this.levels;
    const place = clamp(Math.log2((partial.bin * this.binHz) / LOWEST_NOTE_HZ) / NOTE_OCTAVES, 0, NOTES - 1.001);
    const note = i32(place);
    const lower = levels[note].value;
    const forNote = this.lacking * lower * (levels[note + 1].value / lower) ** (place - note);
    return forNote + partial.kick * Math.max(0, levels[NOTES].value - forNote);
  }

  /**
   * Compares the power at the note's first four harmonics in the band with what chance would put there. At least two
   * must stand out: one alone is as likely to be another instrument's note.
   */
  private followOwnShare(bin: f64): void {
    const below = this.powers.below;
    const first = max(2, i32(Math.round(this.controls.bandHz / this.binHz / bin)));
    const reach = Math.min(0.3 * bin, HARMONIC_REACH_HZ / this.binHz);
    let excess = 0.0;
    let whole = 0.0;
    let best = 0.0;
    let second = 0.0;
    for (let order = first; order < first + 4; order++) {
      const from = i32(order * bin - reach + 1);
      const to = i32(order * bin + reach + 1);
      const start = i32((order - 0.5) * bin + 1);
      const end = i32((order + 0.5) * bin + 1);
      const power = below[end] - below[start] + MIN_POWER;
      const chance = Math.min(0.8, (to - from) / Math.max(1, end - start));
      const share = ((below[to] - below[from]) / power - chance) / (1 - chance);
      excess += share * power;
      whole += power;
      second = Math.max(second, Math.min(best, share));
      best = Math.max(best, share);
    }
    this.ownShare += this.powers.step * (Math.min(excess / whole, second) - this.ownShare) + MIN_POWER;
  }

  private followKickBand(): void {
    const hearing = this.hearing;
    const bins = this.powers.bins;
    const cutoffBin = this.controls.cutoffHz / this.binHz;
    const end = min(this.powers.topBin, i32(KICK_BAND_END * cutoffBin));
    let played = 0.0;
    for (let bin = i32(KICK_BAND_START * cutoffBin); bin < end; bin++) played += hearing.played(bin) * bins[bin];
    // The harmonics lie about the cutoff.
    const wanted = (KICK_OVER_MASKER * played) / hearing.played(i32(cutoffBin + 0.5));
    this.levels[NOTES].follow(wanted / this.powers.trustedBass);
  }
}
