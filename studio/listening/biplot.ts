import { Matrix } from 'ml-matrix';
import { principalCoordinates } from './scaling.ts';
import { sum } from './scores.ts';

export interface Biplot {
  /** The row effects, G. */
  readonly presets: number[][];
  /** The column effects, H. The length of each is about the standard deviation of that listener's totals. */
  readonly listeners: number[][];
  /** Equation 58. */
  readonly fit: number;
}

/**
 * The column-metric-preserving biplot of Larsen and Aarts 2002, Appendix 5. The argument has a row of totals for each
 * listener: it is the transpose of the paper's Y.
 */
export function biplot(totals: readonly number[][]): Biplot {
  const y = new Matrix([...totals]).transpose().center('column');
  const g = new Matrix(principalCoordinates(y.to2DArray(), 2));
  const lambdas = [0, 1].map((axis) => Math.hypot(...g.getColumn(axis)));
  // Equation 60: G = sqrt(n) (p1, p2), and so H = Y' G / n. An axis that explains nothing is left at zero.
  g.mulRowVector(lambdas.map((lambda) => (lambda > 1e-9 ? Math.sqrt(y.rows) / lambda : 0)));
  const whole = y.norm() ** 2;
  return {
    presets: g.to2DArray(),
    listeners: y.transpose().mmul(g).div(y.rows).to2DArray(),
    fit: whole > 0 ? sum(lambdas.map((lambda) => lambda ** 2)) / whole : 1,
  };
}
