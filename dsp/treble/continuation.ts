import { Fricatives } from './fricatives.ts';
import type { Request } from './generator.ts';

/** The new octave is shaped in this many parts of equal width in octaves. */
export const PARTS = 4;

// The bands of the source that are measured, as multiples of the edge frequency.
const SOURCE_BANDS = Float64Array.of(0.78, 0.97, 0.5, 0.72, 0.03, 0.25);
const ANCHOR = 0;
const MIDDLE = 1;
const LOW = 2;
const ANCHOR_CENTRE = 0.87;
const OCTAVES_FROM_MIDDLE_TO_ANCHOR = 0.52;

// Slopes are in dB an octave. One frame's slope is a noisy guide, so only a part of it is added to the usual one.
const TRUST = 0.35;
const STEEPEST_FALL_DB = -24;
const STEEPEST_RISE_DB = 6;
const USUAL_SLOPE_DB = -8;
// An edge among a voice's formants gets a gentler slope and the fricatives' lift. Both apply in full up to the first of
// these edges, and fade out towards the second.
const VOICE_EDGE_HZ = 4500;
const WIDE_EDGE_HZ = 7000;
const VOICE_SLOPE_DB = 1.5;

const DB_PER_NEPER = 10 / Math.LN10;
export const SILENT_POWER = 1e-18;

/** Guesses the spectrum above the edge from the spectrum below it. */
export class Continuation {
  /** The first bin of each part, and the bin after the last. A part above the top is empty. */
  readonly bounds = new Int32Array(PARTS + 1);
  /** The power that each part should have, over all its bins. */
  readonly wanted = new Float64Array(PARTS);
  private readonly levelsDb = new Float64Array(SOURCE_BANDS.length / 2);
  private readonly power: Float32Array;
  private readonly fricatives: Fricatives;
  private readonly binHz: number;
  private readonly request: Request;

  constructor(power: Float32Array, rateHz: number, request: Request) {
    this.power = power;
    this.binHz = rateHz / (2 * power.length);
    this.request = request;
    this.fricatives = new Fricatives(power.length / rateHz);
  }

  reset(): void {
    this.fricatives.reset();
  }

  update(): void {
    const { bounds, levelsDb, binHz, fricatives } = this;
    const { edgeHz, topHz } = this.request;
    this.measure();
    const ownSlopeDb = (levelsDb[ANCHOR] - levelsDb[MIDDLE]) / OCTAVES_FROM_MIDDLE_TO_ANCHOR;
    const voice = Math.max(0, Math.min(1, (WIDE_EDGE_HZ - edgeHz) / (WIDE_EDGE_HZ - VOICE_EDGE_HZ)));
    fricatives.topDb = levelsDb[ANCHOR];
    fricatives.lowDb = levelsDb[LOW];
    fricatives.update();
    const slopeDb =
      TRUST * Math.max(STEEPEST_FALL_DB, Math.min(STEEPEST_RISE_DB, ownSlopeDb)) +
      USUAL_SLOPE_DB +
      voice * (VOICE_SLOPE_DB + fricatives.liftDb);
    bounds[0] = Math.round(edgeHz / binHz);
    for (let part = 0; part < PARTS; part++) {
      bounds[part + 1] = Math.round(Math.min(topHz, edgeHz * Math.exp((Math.LN2 * (part + 1)) / PARTS)) / binHz);
      const octaves = Math.log2(((bounds[part] + bounds[part + 1]) * binHz) / (2 * ANCHOR_CENTRE * edgeHz));
      const levelDb = levelsDb[ANCHOR] + slopeDb * octaves;
      this.wanted[part] = (bounds[part + 1] - bounds[part]) * Math.exp(levelDb / DB_PER_NEPER);
    }
  }

  private measure(): void {
    const { power, levelsDb } = this;
    const edgeBins = this.request.edgeHz / this.binHz;
    for (let band = 0; band < levelsDb.length; band++) {
      const first = Math.ceil(SOURCE_BANDS[2 * band] * edgeBins) | 0;
      const end = Math.ceil(SOURCE_BANDS[2 * band + 1] * edgeBins) | 0;
      let sum = 0;
      for (let bin = first; bin < end; bin++) sum += power[bin];
      levelsDb[band] = DB_PER_NEPER * Math.log(sum / (end - first) + SILENT_POWER);
    }
  }
}
