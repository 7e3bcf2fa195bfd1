// Fits a row of bells to a curve. Frequencies are the bilinear transform's, tan(pi f / rate), over that of the lowest
// point, so the problem is the same at every rate.
import { NEPERS_PER_DB } from '../blocks/block.ts';

export const BELL_COUNT = 37;
/** Narrow enough to follow a third of an octave, and not so narrow that the row ripples between the points. */
export const BELL_Q = 2.4;
/** The points are a sixth of an octave apart, and a bell stands on every second one. */
export const FIT_POINTS = 2 * BELL_COUNT - 1;
export const POINT_RATIOS = Float64Array.from({ length: FIT_POINTS }, (_, point) => 2 ** (point / 6));

const ROUNDS = 5;
const MAX_BELL_DB = 30;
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

/** Fill in `targetDb`, then call `solve`, which allocates nothing. */
export class BellFit {
  readonly targetDb = new Float64Array(FIT_POINTS);
  readonly gainsDb = new Float64Array(BELL_COUNT);
  private readonly powers = new Float64Array(FIT_POINTS);
  private readonly errorsDb = new Float64Array(FIT_POINTS);
  private readonly inverse = (sharedInverse ??= invertShapes());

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
