// Whether differences in score could be chance. The tests for paired comparisons are H. A. David's.
import { columnSums, sum } from './scores.ts';

export interface ChiSquaredTest {
  readonly statistic: number;
  readonly degrees: number;
  readonly p: number;
}

export interface PairTest {
  readonly better: number;
  readonly worse: number;
  readonly difference: number;
  /** Two-sided, and corrected for the number of pairs. */
  readonly p: number;
}

/** The upper tail of the chi-squared distribution, as a sum of Poisson terms (Abramowitz and Stegun 6.5.29). */
export function chiSquaredTest(statistic: number, degrees: number): ChiSquaredTest {
  const x = statistic / 2;
  let logTerm = degrees % 2 ? 0.5 * Math.log(x) - x - Math.log(Math.sqrt(Math.PI) / 2) : -x;
  let below = 0;
  for (let order = (degrees % 2) / 2; order < degrees / 2 + 2 * x + 50; order++) {
    if (order >= degrees / 2) below += Math.exp(logTerm);
    logTerm += Math.log(x / (order + 1));
  }
  return { statistic, degrees, p: Math.max(0, 1 - below) };
}

const squaredDeviations = (values: readonly number[]): number =>
  sum(values.map((value) => (value - sum(values) / values.length) ** 2));

/** Could all the presets be equally good? Each pair was judged `repeats` times. */
export const overallTest = (totals: readonly number[], repeats: number): ChiSquaredTest =>
  chiSquaredTest((4 * squaredDeviations(totals)) / (repeats * totals.length), totals.length - 1);

/** Friedman's test, with ties: do the listeners agree on an order? A row holds one listener's totals. */
export function agreementTest(rows: readonly number[][]): ChiSquaredTest {
  const rank = (row: number[]): number[] =>
    row.map((own) => 0.5 + sum(row.map((other) => (1 + Math.sign(own - other)) / 2)));
  const ranks = rows.map(rank);
  const degrees = rows[0].length - 1;
  const spread = sum(ranks.map(squaredDeviations));
  return chiSquaredTest(spread > 0 ? (degrees * squaredDeviations(columnSums(ranks))) / spread : 0, degrees);
}

/** The chances of 0, 1, 2 and more heads in so many tosses. */
function binomial(tosses: number): number[] {
  let logChance = -tosses * Math.LN2;
  return Array.from({ length: tosses + 1 }, (_, heads) => {
    if (heads > 0) logChance += Math.log((tosses - heads + 1) / heads);
    return Math.exp(logChance);
  });
}

/** The exact chance of at least this difference between two presets' totals, were every answer a toss of a coin. */
function chanceOf(difference: number, presets: number, repeats: number): number {
  const againstOthers = repeats * (presets - 2);
  const indirect = binomial(2 * againstOthers);
  const chances = binomial(repeats).map((chance, wins) => {
    const far = indirect.filter((_, gains) => Math.abs(2 * wins - repeats + gains - againstOthers) >= difference);
    return chance * sum(far);
  });
  return sum(chances);
}

/** Every pair of presets, clearest difference first, with Holm's correction. */
export function pairTests(totals: readonly number[], repeats: number): PairTest[] {
  const order = totals.map((_, preset) => preset).sort((a, b) => totals[b] - totals[a]);
  const pairs = order
    .flatMap((better, place) =>
      order.slice(place + 1).map((worse) => ({ better, worse, difference: totals[better] - totals[worse] })),
    )
    .sort((a, b) => b.difference - a.difference);
  let p = 0;
  return pairs.map((pair, place) => {
    p = Math.min(1, Math.max(p, (pairs.length - place) * chanceOf(pair.difference, totals.length, repeats)));
    return { ...pair, p };
  });
}
