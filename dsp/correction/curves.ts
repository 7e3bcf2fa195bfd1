import { NEPERS_PER_DB } from '../blocks/block.ts';
import { Box } from '../loudspeaker/box.ts';
import { PROFILE, RESPONSE_HZ, RESPONSE_POINTS } from '../loudspeaker/profile.ts';
import { PROFILE_SLOT } from '../parameters/settings.ts';
import { slotOf } from '../parameters/table.ts';

const CUTOFF = slotOf('speaker.cutoff');
const AMOUNT = slotOf('correction.amount');
const EXTENSION = slotOf('correction.extension');
const TILT = slotOf('correction.tilt');
const BASS = slotOf('correction.bass');
const BOOST = slotOf('correction.boost');
const CUT = slotOf('correction.cut');

const LAST = RESPONSE_POINTS - 1;
const OCTAVES_FROM_1_KHZ = RESPONSE_HZ.map((hz) => Math.log2(hz / 1000));
/** How much each point adds to the A-weighted level of typical programme: a broad hump about 1.2 kHz. */
const LOUDNESS_WEIGHTS = RESPONSE_HZ.map((hz) => 1 / (1 + (500 / hz) ** 2) / (1 + (hz / 3000) ** 2));
/** The target is this far over the level that keeps such programme as loud, so that real mixes seldom get quieter. */
const LOUDNESS_MARGIN_DB = 1;

/** The Bass control's shelf has its corner at this multiple of the cutoff. */
const SHELF_CORNER = 2;
/** A boost is the extension's up to the cutoff, and fixed from this many octaves above it. */
const HANDOVER_OCTAVES = 0.7;
/** Under the cutoff a boost fades from this level on, or from 3 dB beyond the extension, over this range. */
const BASS_REACH_DB = 15;
const BASS_FADE_DB = 10;
/** It also fades between these distances, because a measurement shows only noise down there. */
const DEEPEST_OCTAVES = [1.8, 2.6];
/** Where the treble never again comes above the first level, a boost fades. It is gone at the second. */
const TREBLE_REACH_DB = [-13, -22];
/** Nor is the top of the range boosted, where microphones are least certain. In octaves from 1 kHz: 14 to 20 kHz. */
const TOP_OCTAVES = [3.8, 4.3];
/** Beyond the end of a measurement, a boost falls to this over so many points. */
const MAX_UNKNOWN_DB = 2;
const UNKNOWN_FADE_POINTS = 3;

/** The gains that correct a loudspeaker, at the profile's frequencies. `read` allocates nothing. */
export class CorrectionCurves {
  /** What always applies. */
  readonly fixedDb = new Float64Array(RESPONSE_POINTS);
  /** The bass extension in full, on top of that. */
  readonly liftDb = new Float64Array(RESPONSE_POINTS);
  private readonly box = new Box();
  /** The loudspeaker's response, as far as it is worth following. */
  private readonly levelsDb = new Float64Array(RESPONSE_POINTS);
  private readonly scratch = new Float64Array(RESPONSE_POINTS);
  /** From 0 to 1: how far a boost at this point would be heard. */
  private readonly reach = new Float64Array(RESPONSE_POINTS);
  /** The level that the response is flattened to. */
  private targetDb = NaN;

  read(values: Float64Array): void {
    const { levelsDb, reach } = this;
    this.readResponse(values);
    this.findReach(values);
    const amount = values[AMOUNT] / 100;
    const tuned = values[PROFILE_SLOT + PROFILE.hasCorrection];
    for (let point = 0; point <= LAST; point++) {
      const ratio = RESPONSE_HZ[point] / values[CUTOFF];
      const shelf = 1 / (1 + (ratio * ratio * ratio) / (SHELF_CORNER * SHELF_CORNER * SHELF_CORNER));
      const tasteDb = values[TILT] * OCTAVES_FROM_1_KHZ[point] + values[BASS] * shelf;
      const extending = Math.max(0, Math.min(1, 1 - Math.log2(ratio) / HANDOVER_OCTAVES));
      const maxDb = values[BOOST] + extending * (values[EXTENSION] - values[BOOST]);
      const wantedDb = amount * (this.targetDb - levelsDb[point]) + tasteDb;
      const gainDb = reach[point] * Math.max(-values[CUT], Math.min(maxDb, wantedDb));
      const liftDb = extending * Math.max(0, gainDb);
      const tuningDb = amount * values[PROFILE_SLOT + PROFILE.correctionDb + point] + reach[point] * tasteDb;
      this.fixedDb[point] = (1 - tuned) * (gainDb - liftDb) + tuned * tuningDb;
      this.liftDb[point] = (1 - tuned) * liftDb;
    }
  }

  private readResponse(values: Float64Array): void {
    const { box, levelsDb, scratch } = this;
    const measured = values[PROFILE_SLOT + PROFILE.hasResponse];
    const at = PROFILE_SLOT + PROFILE.responseDb;
    box.read(values);
    // The highest of three neighbours, and then the lowest, fills a dip that is under half an octave wide.
    for (let point = 0; point <= LAST; point++)
      scratch[point] = Math.max(
        values[at + Math.max(0, point - 1)],
        values[at + point],
        values[at + Math.min(LAST, point + 1)],
      );
    for (let point = 0; point <= LAST; point++)
      levelsDb[point] = Math.min(scratch[Math.max(0, point - 1)], scratch[point], scratch[Math.min(LAST, point + 1)]);
    scratch.set(levelsDb);

    let heard = 0;
    let weights = 0;
    for (let point = 0; point <= LAST; point++) {
      const curveDb = (scratch[Math.max(0, point - 1)] + 2 * scratch[point] + scratch[Math.min(LAST, point + 1)]) / 4;
      const ratio = box.resonanceHz / RESPONSE_HZ[point];
      const real = ratio * ratio - 1;
      const boxDb = -10 * Math.log10(real * real + (ratio * ratio) / (box.q * box.q));
      levelsDb[point] = measured * curveDb + (1 - measured) * boxDb;
      const weight = LOUDNESS_WEIGHTS[point] * Math.min(1, RESPONSE_HZ[point] / values[CUTOFF]);
      heard += weight * Math.exp(2 * NEPERS_PER_DB * curveDb);
      weights += weight;
    }
    this.targetDb = measured * (10 * Math.log10(heard / weights) + LOUDNESS_MARGIN_DB);
  }

  private findReach(values: Float64Array): void {
    const { levelsDb, reach, targetDb } = this;
    const goneDb = targetDb - Math.max(BASS_REACH_DB, values[EXTENSION] + 3) - BASS_FADE_DB;
    // A profile is level from where its measurement ends. Nothing is known there.
    const at = PROFILE_SLOT + PROFILE.responseDb;
    let end = LAST;
    for (let point = LAST - 1; point >= 0; point--)
      end -= Number(end === point + 1) * Number(values[at + point] === values[at + LAST]);
    const measured = values[PROFILE_SLOT + PROFILE.hasResponse];
    let trebleDb = -200;
    let bass = 1;
    for (let point = LAST; point >= 0; point--) {
      trebleDb = Math.max(trebleDb, levelsDb[point] - targetDb);
      const treble = (trebleDb - TREBLE_REACH_DB[1]) / (TREBLE_REACH_DB[0] - TREBLE_REACH_DB[1]);
      const top = (TOP_OCTAVES[1] - OCTAVES_FROM_1_KHZ[point]) / (TOP_OCTAVES[1] - TOP_OCTAVES[0]);
      const lackingDb = targetDb - levelsDb[point];
      const known = Math.max(
        1 - (measured * (point - end)) / UNKNOWN_FADE_POINTS,
        MAX_UNKNOWN_DB / Math.max(MAX_UNKNOWN_DB, lackingDb),
      );
      const under = Math.log2(values[CUTOFF] / RESPONSE_HZ[point]);
      // Once it has fallen, it stays down: a curve that rises again further down shows the room's noise.
      bass = Math.min(bass, Math.max((levelsDb[point] - goneDb) / BASS_FADE_DB, 1 - 6 * under));
      const deep = (DEEPEST_OCTAVES[1] - under) / (DEEPEST_OCTAVES[1] - DEEPEST_OCTAVES[0]);
      reach[point] = Math.max(0, Math.min(treble, top, known, bass, deep));
    }
  }
}
