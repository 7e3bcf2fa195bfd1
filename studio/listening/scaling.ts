// Non-metric multidimensional scaling of listeners (Larsen and Aarts 2002, section 3.2.1), by de Leeuw's majorisation.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { sum } from './scores.ts';

export interface Scaling {
  readonly points: number[][];
  /** Kruskal's stress, formula 1. */
  readonly stress: number;
}

interface Pair {
  readonly i: number;
  readonly j: number;
  readonly dissimilarity: number;
  distance: number;
}

const STARTS = 12;
const ROUNDS = 300;

const distanceBetween = (a: number[], b: number[]): number =>
  Math.sqrt(sum(a.map((value, at) => (value - b[at]) ** 2)));

/** The rows' coordinates on their first principal axes, which is also their classical scaling. */
export function principalCoordinates(rows: readonly number[][], dimensions: number): number[][] {
  const centred = new Matrix([...rows]).center('column');
  const { leftSingularVectors: axes, diagonal } = new SingularValueDecomposition(centred, { autoTranspose: true });
  const coordinate = (row: number, axis: number): number =>
    axis < axes.columns ? axes.get(row, axis) * diagonal[axis] : 0;
  return rows.map((_, row) => Array.from({ length: dimensions }, (_, axis) => coordinate(row, axis)));
}

/** The nearest sequence that never falls, by pooling adjacent values that do. */
function monotone(values: readonly number[]): number[] {
  const pools: { total: number; count: number }[] = [];
  for (const value of values) {
    const pool = { total: value, count: 1 };
    for (let last = pools.at(-1); last && last.total / last.count > pool.total / pool.count; last = pools.at(-1)) {
      pool.total += last.total;
      pool.count += last.count;
      pools.pop();
    }
    pools.push(pool);
  }
  return pools.flatMap(({ total, count }) => new Array<number>(count).fill(total / count));
}

function descend(pairs: Pair[], start: number[][]): Scaling {
  let points = start;
  for (let round = 0, before = Infinity; ; round++) {
    for (const pair of pairs) pair.distance = distanceBetween(points[pair.i], points[pair.j]);
    // Tied dissimilarities may have their distances in any order (Kruskal's primary approach).
    pairs.sort((a, b) => a.dissimilarity - b.dissimilarity || a.distance - b.distance);
    const distances = pairs.map(({ distance }) => distance);
    const fitted = monotone(distances);
    const size = sum(distances.map((distance) => distance ** 2));
    const stress = size > 0 ? Math.sqrt(sum(distances.map((distance, at) => (distance - fitted[at]) ** 2)) / size) : 0;
    if (round === ROUNDS || stress < 1e-9 || Math.abs(before - stress) < 1e-7) return { points, stress };
    before = stress;

    // The Guttman transform, with the fitted distances scaled to keep the map's size.
    const scale = Math.sqrt(size / sum(fitted.map((distance) => distance ** 2))) / points.length;
    const next = points.map((point) => point.map(() => 0));
    for (const [at, { i, j, distance }] of pairs.entries()) {
      const pull = distance > 0 ? (scale * fitted[at]) / distance : 0;
      for (let axis = 0; axis < next[i].length; axis++) {
        next[i][axis] += pull * (points[i][axis] - points[j][axis]);
        next[j][axis] -= pull * (points[i][axis] - points[j][axis]);
      }
    }
    points = next;
  }
}

/** A map on which the rows lie in the order of their Euclidean distances, as nearly as can be. Equal rows share a point. */
export function scaleRows(rows: readonly number[][], dimensions: number): Scaling {
  const distinct = [...new Map(rows.map((row) => [String(row), row])).values()];
  const pairs = distinct.flatMap((row, i) =>
    distinct.slice(0, i).map((other, j) => ({ i, j, dissimilarity: distanceBetween(row, other), distance: 0 })),
  );
  const classical = principalCoordinates(distinct, dimensions);
  const spread = Math.max(...classical.flat().map(Math.abs));
  // Descent finds the nearest minimum, so it also starts from perturbed copies of the classical map.
  const shaken = (start: number): number[][] =>
    classical.map((point, i) =>
      point.map((value, axis) => value + (start / STARTS) * spread * Math.sin(start * (i + 1) ** 2 + axis)),
    );
  const results = Array.from({ length: STARTS }, (_, start) => descend(pairs, shaken(start)));
  const { points, stress } = results.reduce((best, result) => (result.stress < best.stress - 1e-4 ? result : best));
  const placed = rows.map((row) => points[distinct.findIndex((other) => String(other) === String(row))]);
  return { points: principalCoordinates(placed, dimensions), stress };
}
