// Fits a row of bells to a curve. Frequencies are the bilinear transform's, tan(pi f / rate), over that of the lowest
// point, so the problem is the same at every rate.
import { NEPERS_PER_DB } from '../blocks/block.ts';
import { RESPONSE_HZ, RESPONSE_POINTS } from './profile.ts';

export const BELL_COUNT = 37;
/** Narrow enough to follow a third of an octave, and not so narrow that the row ripples between the points. */
export const BELL_Q = 2.4;
/** The points are a sixth of an octave apart, and a bell stands on every second one. */
export const FIT_POINTS = 2 * BELL_COUNT - 1;
const POINT_RATIOS = Float64Array.from({ length: FIT_POINTS }, (_, point) => 2 ** (point / 6));

const ROUNDS = 5;
const MAX_BELL_DB = 30;
/** A bell under this gain is set to 0 dB, so that it need not run. One of twice this is left as it is. */
const MIN_BELL_DB = 0.04;
/** Keeps neighbouring bells from large gains that cancel. */
const RIDGE = 0.02;
/** A bell widens as its gain grows, so a full step would overshoot. */
const STEP = 0.75;
/** For each bell, the square of each point's distance from it, in half bandwidths. */
const DISTANCES = Array.from({ length: BELL_COUNT }, (_, bell) =>
  POINT_RATIOS.map((ratio) => (BELL_Q * (ratio / POINT_RATIOS[2 * bell] - POINT_RATIOS[2 * bell] / ratio)) ** 2),
);

/** What turns dB at the points into the bells' gains while those are small: least squares, by Gauss-Jordan elimination. */
function invertShapes(): Float64Array[] {
  const shapes = DISTANCES.map((distances) => distances.map((distance) => 1 / (1 + distance)));
  const rows = shapes.map((shape, bell) => {
    const row = new Float64Array(BELL_COUNT + FIT_POINTS);
    row.set(shape, BELL_COUNT);
    row[bell] = RIDGE;
    for (let other = 0; other < BELL_COUNT; other++)
      for (let point = 0; point < FIT_POINTS; point++) row[other] += shape[point] * shapes[other][point];
    return row;
  });
  rows.forEach((pivot, bell) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[bell] / pivot[bell];
      for (let column = bell; column < row.length; column++) row[column] -= factor * pivot[column];
    }
  });
  return rows.map((row, bell) => row.subarray(BELL_COUNT).map((value) => value / row[bell]));
}

let sharedInverse: Float64Array[] | undefined;

/** Call `aimAt`, and then `solve`. Neither allocates. */
export class BellFit {
  /** The points' and the bells' frequencies, as tan(pi f / rate). */
  readonly points: Float64Array;
  readonly centres: Float64Array;
  readonly targetDb = new Float64Array(FIT_POINTS);
  readonly gainsDb = new Float64Array(BELL_COUNT);
  /** Where each point lies among the profile's frequencies. */
  private readonly places: Float64Array;
  private readonly powers = new Float64Array(FIT_POINTS);
  private readonly errorsDb = new Float64Array(FIT_POINTS);
  private readonly inverse = (sharedInverse ??= invertShapes());

  constructor(rateHz: number) {
    const lowest = Math.tan((Math.PI * RESPONSE_HZ[0]) / rateHz);
    this.points = POINT_RATIOS.map((ratio) => lowest * ratio);
    this.centres = this.points.filter((_, point) => point % 2 === 0);
    this.places = this.points.map((point) => {
      const hz = (Math.atan(point) * rateHz) / Math.PI;
      return Math.max(0, Math.min(RESPONSE_POINTS - 1.000001, 6 * Math.log2(hz / RESPONSE_HZ[0])));
    });
  }

  /** Sets `targetDb` from levels at the profile's frequencies. True if that has changed it. */
  aimAt(levelsDb: Float64Array): boolean {
    let changed = 0;
    for (let point = 0; point < FIT_POINTS; point++) {
      const place = this.places[point];
      const levelDb = levelsDb[place | 0] + (place % 1) * (levelsDb[(place | 0) + 1] - levelsDb[place | 0]);
      changed |= Number(levelDb !== this.targetDb[point]);
      this.targetDb[point] = levelDb;
    }
    return changed > 0;
  }

  /** Each round fits what the last one left. */
  solve(): void {
    const { gainsDb, errorsDb } = this;
    gainsDb.fill(0);
    errorsDb.set(this.targetDb);
    for (let round = 0; round < ROUNDS; round++) {
      if (round > 0) this.findErrors();
      for (let bell = 0; bell < BELL_COUNT; bell++) {
        const row = this.inverse[bell];
        let changeDb = 0;
        for (let point = 0; point < FIT_POINTS; point++) changeDb += row[point] * errorsDb[point];
        gainsDb[bell] = Math.max(-MAX_BELL_DB, Math.min(MAX_BELL_DB, gainsDb[bell] + STEP * changeDb));
      }
    }
    for (let bell = 0; bell < BELL_COUNT; bell++)
      gainsDb[bell] *= Math.max(0, Math.min(1, Math.abs(gainsDb[bell]) / MIN_BELL_DB - 1));
  }

  private findErrors(): void {
    const { powers } = this;
    powers.fill(1);
    for (let bell = 0; bell < BELL_COUNT; bell++) {
      const distances = DISTANCES[bell];
      const gain = Math.exp(this.gainsDb[bell] * NEPERS_PER_DB);
      const loss = 1 / gain;
      for (let point = 0; point < FIT_POINTS; point++)
        powers[point] *= (distances[point] + gain) / (distances[point] + loss);
    }
    for (let point = 0; point < FIT_POINTS; point++)
      this.errorsDb[point] = this.targetDb[point] - 10 * Math.log10(powers[point]);
  }
}
