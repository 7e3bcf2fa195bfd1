import { clamp, dbToGain, gainToDb } from '../blocks/maths.ts';
import { Floats } from '../kernels/arrays.as.ts';
import { sumBetween } from '../kernels/floats.as.ts';
import { Fricatives } from './fricatives.as.ts';
import { Request } from './generator.as.ts';

/** The new octave is shaped in this many parts of equal width in octaves. */
export const PARTS = 4;

// The bands of the source that are measured, as multiples of the edge frequency.
const ANCHOR = [0.78, 0.97];
const MIDDLE = [0.5, 0.72];
const LOW = [0.03, 0.25];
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

export const SILENT_POWER = 1e-18;

/** Guesses the spectrum above the edge from the spectrum below it. */
export class Continuation {
  /** The first bin of each part, and the bin after the last. A part above the top is empty. */
  readonly bounds: StaticArray<i32> = new StaticArray<i32>(PARTS + 1);
  /** The power that each part should have, over all its bins. */
  readonly wanted: Float64Array = new Float64Array(PARTS);
  /** From the anchor to the middle of each part. */
  private readonly octaves: Float64Array = new Float64Array(PARTS);
  private readonly power: Floats;
  private readonly fricatives: Fricatives;
  private readonly binHz: f64;
  private readonly request: Request;
  private placedEdgeHz: f64 = 0;

  constructor(power: Floats, rateHz: f64, request: Request) {
    this.power = power;
    this.binHz = rateHz / (2 * power.length);
    this.request = request;
    this.fricatives = new Fricatives(power.length / rateHz);
  }

  reset(): void {
    this.fricatives.reset();
  }

  update(): void {
    const edgeHz = this.request.edgeHz;
    if (edgeHz !== this.placedEdgeHz) this.placeParts();
    const anchorDb = this.levelOf(ANCHOR);
    const ownSlopeDb = (anchorDb - this.levelOf(MIDDLE)) / OCTAVES_FROM_MIDDLE_TO_ANCHOR;
    const voice = clamp((WIDE_EDGE_HZ - edgeHz) / (WIDE_EDGE_HZ - VOICE_EDGE_HZ), 0, 1);
    const liftDb = this.fricatives.follow(anchorDb, this.levelOf(LOW));
    const slopeDb =
      TRUST * clamp(ownSlopeDb, STEEPEST_FALL_DB, STEEPEST_RISE_DB) +
      USUAL_SLOPE_DB +
      voice * (VOICE_SLOPE_DB + liftDb);
    for (let part = 0; part < PARTS; part++) {
      const levelDb = anchorDb + slopeDb * this.octaves[part];
      this.wanted[part] = (this.bounds[part + 1] - this.bounds[part]) * dbToGain(2 * levelDb);
    }
  }

  private placeParts(): void {
    const bounds = this.bounds;
    const edgeHz = (this.placedEdgeHz = this.request.edgeHz);
    for (let part = 0; part <= PARTS; part++)
      bounds[part] = i32(Math.round(Math.min(this.request.topHz, edgeHz * 2 ** (f64(part) / PARTS)) / this.binHz));
    for (let part = 0; part < PARTS; part++)
      this.octaves[part] = Math.log2(((bounds[part] + bounds[part + 1]) * this.binHz) / (2 * ANCHOR_CENTRE * edgeHz));
  }

  /** The mean power of a band's bins, in dB. */
  private levelOf(band: f64[]): f64 {
    const edgeBins = this.request.edgeHz / this.binHz;
    const first = i32(ceil(band[0] * edgeBins));
    const end = i32(ceil(band[1] * edgeBins));
    return gainToDb(sumBetween(this.power, first, end) / (end - first) + SILENT_POWER) / 2;
  }
}
