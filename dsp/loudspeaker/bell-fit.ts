// Fits a row of bells to a curve. Frequencies are the bilinear transform's, tan(pi f / rate), over that of the lowest
// point, so the problem is the same at every rate. Portable: see docs/dsp.md.
import { clamp, dbToGain, interpolate, prewarp } from '../blocks/maths.ts';
import { RESPONSE_HZ, RESPONSE_POINTS, sixthOctaves } from './points.ts';

export const BELL_COUNT: i32 = 37;
/** Narrow enough to follow a third of an octave, and not so narrow that the row ripples between the points. */
export const BELL_Q = 2.4;
/** The points are a sixth of an octave apart, and a bell stands on every second one. */
export const FIT_POINTS: i32 = 2 * BELL_COUNT - 1;

const ROUNDS = 5;
const MAX_BELL_DB = 30;
/** A bell under this gain is set to 0 dB, so that it need not run. One of twice this is left as it is. */
const MIN_BELL_DB = 0.04;
/** Keeps neighbouring bells from large gains that cancel. */
const RIDGE = 0.02;
/** A bell widens as its gain grows, so a full step would overshoot. */
const STEP = 0.75;

/** What all fits share. Each has a row for each bell, with a value for each point. */
class Shapes {
  /** The square of the point's distance from the bell, in half bandwidths. */
  readonly distances: Float64Array[] = [];
  /** What turns dB at the points into the bell's gain while gains are small. */
  readonly inverse: Float64Array[] = [];

  constructor() {
    const ratios = sixthOctaves(FIT_POINTS, 1);
    for (let bell = 0; bell < BELL_COUNT; bell++) {
      const distances = new Float64Array(FIT_POINTS);
      const shape = new Float64Array(FIT_POINTS);
      for (let point = 0; point < FIT_POINTS; point++) {
        distances[point] = (BELL_Q * (ratios[point] / ratios[2 * bell] - ratios[2 * bell] / ratios[point])) ** 2;
        shape[point] = 1 / (1 + distances[point]);
      }
      this.distances.push(distances);
      this.inverse.push(shape);
    }
    invert(this.inverse);
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0.0;
  for (let n = 0; n < a.length; n++) sum += a[n] * b[n];
  return sum;
}

function subtractScaled(row: Float64Array, factor: number, other: Float64Array): void {
  for (let n = 0; n < row.length; n++) row[n] -= factor * other[n];
}

/** Turns the rows into their least-squares inverse, by Gauss-Jordan elimination. */
function invert(rows: Float64Array[]): void {
  const products: Float64Array[] = [];
  for (let bell = 0; bell < BELL_COUNT; bell++) {
    products.push(new Float64Array(BELL_COUNT));
    for (let other = 0; other < BELL_COUNT; other++) products[bell][other] = dot(rows[bell], rows[other]);
    products[bell][bell] += RIDGE;
  }
  for (let pivot = 0; pivot < BELL_COUNT; pivot++) {
    for (let bell = 0; bell < BELL_COUNT; bell++) {
      if (bell === pivot) continue;
      const factor = products[bell][pivot] / products[pivot][pivot];
      subtractScaled(products[bell], factor, products[pivot]);
      subtractScaled(rows[bell], factor, rows[pivot]);
    }
  }
  for (let bell = 0; bell < BELL_COUNT; bell++)
    for (let point = 0; point < FIT_POINTS; point++) rows[bell][point] /= products[bell][bell];
}

let knownShapes: Shapes | null = null;

function sharedShapes(): Shapes {
  const known = knownShapes;
  const shapes = known ? known : new Shapes();
  knownShapes = shapes;
  return shapes;
}

/** Call `aimAt`, and then `solve`. Neither allocates. */
export class BellFit {
  /** The points' frequencies, as tan(pi f / rate). */
  readonly points: Float64Array;
  readonly targetDb: Float64Array = new Float64Array(FIT_POINTS);
  readonly gainsDb: Float64Array = new Float64Array(BELL_COUNT);
  /** Where each point lies among the profile's frequencies. */
  private readonly places: Float64Array = new Float64Array(FIT_POINTS);
  private readonly powers: Float64Array = new Float64Array(FIT_POINTS);
  private readonly errorsDb: Float64Array = new Float64Array(FIT_POINTS);
  private readonly shapes: Shapes = sharedShapes();

  constructor(rateHz: number) {
    this.points = sixthOctaves(FIT_POINTS, prewarp(RESPONSE_HZ[0], rateHz));
    for (let point = 0; point < FIT_POINTS; point++) {
      const hz = (Math.atan(this.points[point]) * rateHz) / Math.PI;
      this.places[point] = clamp(6 * Math.log2(hz / RESPONSE_HZ[0]), 0, RESPONSE_POINTS - 1.000001);
    }
  }

  centreOf(bell: i32): number {
    return this.points[2 * bell];
  }

  /** Sets `targetDb` from levels at the profile's frequencies. True if that has changed it. */
  aimAt(levelsDb: Float64Array): boolean {
    let changed = false;
    for (let point = 0; point < FIT_POINTS; point++) {
      const levelDb = interpolate(levelsDb, this.places[point]);
      if (levelDb !== this.targetDb[point]) changed = true;
      this.targetDb[point] = levelDb;
    }
    return changed;
  }

  /** Each round fits what the last one left. */
  solve(): void {
    const gainsDb = this.gainsDb;
    gainsDb.fill(0);
    this.errorsDb.set(this.targetDb);
    for (let round = 0; round < ROUNDS; round++) {
      if (round > 0) this.findErrors();
      for (let bell = 0; bell < BELL_COUNT; bell++) {
        const changeDb = STEP * dot(this.shapes.inverse[bell], this.errorsDb);
        gainsDb[bell] = clamp(gainsDb[bell] + changeDb, -MAX_BELL_DB, MAX_BELL_DB);
      }
    }
    for (let bell = 0; bell < BELL_COUNT; bell++)
      gainsDb[bell] *= clamp(Math.abs(gainsDb[bell]) / MIN_BELL_DB - 1, 0, 1);
  }

  private findErrors(): void {
    const powers = this.powers;
    powers.fill(1);
    for (let bell = 0; bell < BELL_COUNT; bell++) {
      const distances = this.shapes.distances[bell];
      const gain = dbToGain(this.gainsDb[bell]);
      const loss = 1 / gain;
      for (let point = 0; point < FIT_POINTS; point++)
        powers[point] *= (distances[point] + gain) / (distances[point] + loss);
    }
    for (let point = 0; point < FIT_POINTS; point++)
      this.errorsDb[point] = this.targetDb[point] - 10 * Math.log10(powers[point]);
  }
}
