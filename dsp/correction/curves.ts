// Portable: see docs/dsp.md.
import { clamp, dbToGain } from '../blocks/maths.ts';
import { Box } from '../loudspeaker/box.ts';
import { RESPONSE_HZ, RESPONSE_POINTS } from '../loudspeaker/points.ts';
import * as SLOT from '../parameters/slots.generated.ts';

const LAST = RESPONSE_POINTS - 1;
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
const DEEP_OCTAVES = 1.8;
const DEEPEST_OCTAVES = 2.6;
/** Where the treble never again comes above the first level, a boost fades. It is gone at the second. */
const WEAK_TREBLE_DB = -13;
const GONE_TREBLE_DB = -22;
/** Nor is the top of the range boosted, where microphones are least certain. In octaves from 1 kHz: 14 to 20 kHz. */
const HIGH_OCTAVES = 3.8;
const HIGHEST_OCTAVES = 4.3;
/** Beyond the end of a measurement, a boost falls to this over so many points. */
const MAX_UNKNOWN_DB = 2;
const UNKNOWN_FADE_POINTS = 3;

const OCTAVES_FROM_1_KHZ = RESPONSE_HZ.map((hz: number): number => Math.log2(hz / 1000));

/** How much a frequency adds to the A-weighted level of typical programme: a broad hump about 1.2 kHz. */
function loudnessWeight(hz: number): number {
  return 1 / (1 + (500 / hz) * (500 / hz)) / (1 + (hz / 3000) * (hz / 3000));
}

/** A point's neighbours. At either end of the curve, the point stands in for the one that it lacks. */
function before(point: i32): i32 {
  return point > 0 ? point - 1 : point;
}

function after(point: i32): i32 {
  return point < LAST ? point + 1 : point;
}

/** A tuning sets its own bass. */
export function extensionDbOf(values: Float64Array): number {
  return (1 - values[SLOT.hasCorrection]) * values[SLOT.correctionExtension];
}

/** The gains that correct a loudspeaker, at the profile's frequencies. `read` allocates nothing. */
export class CorrectionCurves {
  /** What always applies. */
  readonly fixedDb: Float64Array = new Float64Array(RESPONSE_POINTS);
  /** The bass extension in full, on top of that. */
  readonly liftDb: Float64Array = new Float64Array(RESPONSE_POINTS);
  private readonly box: Box = new Box();
  /** The loudspeaker's response, as far as it is worth following. */
  private readonly levelsDb: Float64Array = new Float64Array(RESPONSE_POINTS);
  private readonly scratch: Float64Array = new Float64Array(RESPONSE_POINTS);
  /** From 0 to 1: how far a boost at this point would be heard. */
  private readonly reach: Float64Array = new Float64Array(RESPONSE_POINTS);

  read(values: Float64Array): void {
    const reach = this.reach;
    const targetDb = this.readResponse(values);
    this.findReach(values, targetDb);
    const amount = values[SLOT.correctionAmount] / 100;
    const boostDb = values[SLOT.correctionBoost];
    const tuned = values[SLOT.hasCorrection];
    for (let point = 0; point <= LAST; point++) {
      const ratio = RESPONSE_HZ[point] / values[SLOT.speakerCutoff];
      const shelf = 1 / (1 + (ratio * ratio * ratio) / (SHELF_CORNER * SHELF_CORNER * SHELF_CORNER));
      const tasteDb = values[SLOT.correctionTilt] * OCTAVES_FROM_1_KHZ[point] + values[SLOT.correctionBass] * shelf;
      const extending = clamp(1 - Math.log2(ratio) / HANDOVER_OCTAVES, 0, 1);
      const maxDb = boostDb + extending * (values[SLOT.correctionExtension] - boostDb);
      const wantedDb = amount * (targetDb - this.levelsDb[point]) + tasteDb;
      const gainDb = reach[point] * clamp(wantedDb, -values[SLOT.correctionCut], maxDb);
      const liftDb = extending * Math.max(0, gainDb);
      const tuningDb = amount * values[SLOT.correctionDb + point] + reach[point] * tasteDb;
      this.fixedDb[point] = (1 - tuned) * (gainDb - liftDb) + tuned * tuningDb;
      this.liftDb[point] = (1 - tuned) * liftDb;
    }
  }

  /** Gives the level that the response is flattened to. */
  private readResponse(values: Float64Array): number {
    const levelsDb = this.levelsDb;
    const scratch = this.scratch;
    const measured = values[SLOT.hasResponse];
    const at = SLOT.responseDb;
    this.box.read(values);
    // The highest of three neighbours, and then the lowest, fills a dip that is under half an octave wide.
    for (let point = 0; point <= LAST; point++)
      levelsDb[point] = Math.max(values[at + point], Math.max(values[at + before(point)], values[at + after(point)]));
    for (let point = 0; point <= LAST; point++)
      scratch[point] = Math.min(levelsDb[point], Math.min(levelsDb[before(point)], levelsDb[after(point)]));

    let heard = 0.0;
    let weights = 0.0;
    for (let point = 0; point <= LAST; point++) {
      const hz = RESPONSE_HZ[point];
      const curveDb = (scratch[before(point)] + 2 * scratch[point] + scratch[after(point)]) / 4;
      levelsDb[point] = measured * curveDb + (1 - measured) * this.box.levelDb(this.box.resonanceHz / hz);
      const weight = loudnessWeight(hz) * Math.min(1, hz / values[SLOT.speakerCutoff]);
      heard += weight * dbToGain(2 * curveDb);
      weights += weight;
    }
    return measured * (10 * Math.log10(heard / weights) + LOUDNESS_MARGIN_DB);
  }

  private findReach(values: Float64Array, targetDb: number): void {
    const levelsDb = this.levelsDb;
    const goneDb = targetDb - Math.max(BASS_REACH_DB, extensionDbOf(values) + 3) - BASS_FADE_DB;
    // A profile is level from where its measurement ends. Nothing is known there.
    let end = LAST;
    while (end > 0 && values[SLOT.responseDb + end - 1] === values[SLOT.responseDb + LAST]) end--;
    const measured = values[SLOT.hasResponse];
    let trebleDb = -200.0;
    let bass = 1.0;
    for (let point = LAST; point >= 0; point--) {
      trebleDb = Math.max(trebleDb, levelsDb[point] - targetDb);
      const treble = (trebleDb - GONE_TREBLE_DB) / (WEAK_TREBLE_DB - GONE_TREBLE_DB);
      const top = (HIGHEST_OCTAVES - OCTAVES_FROM_1_KHZ[point]) / (HIGHEST_OCTAVES - HIGH_OCTAVES);
      const lackingDb = targetDb - levelsDb[point];
      const known = Math.max(
        1 - (measured * (point - end)) / UNKNOWN_FADE_POINTS,
        MAX_UNKNOWN_DB / Math.max(MAX_UNKNOWN_DB, lackingDb),
      );
      const under = Math.log2(values[SLOT.speakerCutoff] / RESPONSE_HZ[point]);
      // Once it has fallen, it stays down: a curve that rises again further down shows the room's noise.
      bass = Math.min(bass, Math.max((levelsDb[point] - goneDb) / BASS_FADE_DB, 1 - 6 * under));
      const deep = (DEEPEST_OCTAVES - under) / (DEEPEST_OCTAVES - DEEP_OCTAVES);
      this.reach[point] = clamp(Math.min(Math.min(treble, top), Math.min(known, deep)), 0, Math.max(0, bass));
    }
  }
}
