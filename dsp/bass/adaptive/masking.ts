import type { Analysis } from '../clean/analysis.ts';
import type { Partial } from '../clean/partial.ts';
import type { Controls } from '../controls.ts';
import type { Hearing } from './hearing.ts';
import { MIN_POWER, type Powers } from './powers.ts';
import { SlowLevel } from './slow-level.ts';

/** A note's harmonics get this many times the power of all else in their band. Its own need less to be left alone. */
const NOTE_OVER_MASKER = 3;
const OWN_OVER_MASKER = 1.4;
/** A kick has no pitch to stand out by, so it is set against all that the loudspeaker plays in this range of the cutoff. */
const KICK_BAND = [0.7, 2.8];
const KICK_OVER_MASKER = 1.1;
/** The band moves with the note, so the masker is followed for three notes, this many octaves apart. */
const LOWEST_NOTE_HZ = 40;
const NOTE_OCTAVES = 0.7;
const NOTES = 3;
/** A harmonic has its power within this of its frequency. */
const HARMONIC_REACH_HZ = 11;
/** Against the bass. The floor is where a level starts from when a masker comes in. */
const POWER_RANGE = [1e-4, 3];
const MAX_RISE_DB = 4;
const MAX_FALL_DB = 6;

/** How strong a partial's harmonics must be to stand out from what else is in their band. */
export class Masking {
  /** What `find` gives: the harmonics' power over the partial's. */
  power = NaN;
  /** It also gives how far the note's own harmonics fall short of standing out, from 0 to 1. */
  lacking = NaN;
  private readonly analysis: Analysis;
  private readonly controls: Controls;
  private readonly powers: Powers;
  private readonly hearing: Hearing;
  /** For each of the notes, and then for a kick. */
  private readonly levels: readonly SlowLevel[];
  /** The share of the band's power that is the note's own harmonics. */
  private ownShare = NaN;

  constructor(controls: Controls, analysis: Analysis, powers: Powers, hearing: Hearing) {
    this.analysis = analysis;
    this.controls = controls;
    this.powers = powers;
    this.hearing = hearing;
    this.levels = Array.from(
      { length: NOTES + 1 },
      () => new SlowLevel(powers, analysis.hopSeconds, POWER_RANGE, MAX_RISE_DB, MAX_FALL_DB),
    );
  }

  reset(): void {
    for (let index = 0; index <= NOTES; index++) this.levels[index].reset();
    this.ownShare = 0;
  }

  /** Adds this hop, whose bass has the pitch of `root`. */
  update(root: Partial): void {
    const { below, trustedBass } = this.powers;
    const { binHz } = this.analysis.spectrum;
    this.followOwnShare(root);
    for (let note = 0; note < NOTES; note++) {
      const bin = (LOWEST_NOTE_HZ * Math.exp(Math.LN2 * NOTE_OCTAVES * note)) / binHz;
      const first = Math.max(2 * bin, this.controls.bandHz / binHz);
      const band = below[(first + 3 * bin) | 0] - below[(first - 0.3 * bin) | 0];
      this.levels[note].wanted = (NOTE_OVER_MASKER * band) / trustedBass;
      this.levels[note].update();
    }
    this.followKickBand();
  }

  find({ bin, kick }: Partial): void {
    const { levels } = this;
    const { gain } = this.controls;
    const octaves = Math.log2((bin * this.analysis.spectrum.binHz) / LOWEST_NOTE_HZ);
    const place = Math.max(0, Math.min(NOTES - 1.001, octaves / NOTE_OCTAVES));
    const lower = levels[place | 0].value;
    const whole = lower * Math.exp((place % 1) * Math.log(levels[(place | 0) + 1].value / lower));
    const own = Math.max(0, this.ownShare);
    // A gain above 0 dB raises the aim, so that a note which was just loud enough gets harmonics too.
    this.lacking = Math.max(0, 1 - own - own / (OWN_OVER_MASKER * Math.max(1, gain * gain)));
    const forNote = whole * this.lacking;
    this.power = forNote + kick * Math.max(0, levels[NOTES].value - forNote);
  }

  /**
   * Compares the power at the note's first four harmonics in the band with what chance would put there. At least two
   * must stand out: one alone is as likely to be another instrument's note.
   */
  private followOwnShare({ bin }: Partial): void {
    const { below, step } = this.powers;
    const { binHz } = this.analysis.spectrum;
    const first = Math.max(2, Math.round(this.controls.bandHz / binHz / bin));
    const reach = Math.min(0.3 * bin, HARMONIC_REACH_HZ / binHz);
    let excess = 0;
    let whole = 0;
    let best = 0;
    let second = 0;
    for (let order = first; order < first + 4; order++) {
      const from = (order * bin - reach + 1) | 0;
      const to = (order * bin + reach + 1) | 0;
      const start = ((order - 0.5) * bin + 1) | 0;
      const end = ((order + 0.5) * bin + 1) | 0;
      const power = below[end] - below[start] + MIN_POWER;
      const chance = Math.min(0.8, (to - from) / Math.max(1, end - start));
      const share = ((below[to] - below[from]) / power - chance) / (1 - chance);
      excess += share * power;
      whole += power;
      second = Math.max(second, Math.min(best, share));
      best = Math.max(best, share);
    }
    this.ownShare += step * (Math.min(excess / whole, second) - this.ownShare) + MIN_POWER;
  }

  private followKickBand(): void {
    const { bins, topBin, trustedBass } = this.powers;
    const { loudspeaker } = this.hearing;
    const cutoffBin = this.controls.cutoffHz / this.analysis.spectrum.binHz;
    const end = Math.min(topBin, KICK_BAND[1] * cutoffBin) | 0;
    let played = 0;
    for (let bin = (KICK_BAND[0] * cutoffBin) | 0; bin < end; bin++) played += loudspeaker[bin] * bins[bin];
    // The harmonics lie about the cutoff.
    this.levels[NOTES].wanted = (KICK_OVER_MASKER * played) / loudspeaker[(cutoffBin + 0.5) | 0] / trustedBass;
    this.levels[NOTES].update();
  }
}
