import { describe, expect, test } from 'vitest';
import { biplot } from '../../../studio/listening/biplot.ts';
import { scaleRows } from '../../../studio/listening/scaling.ts';
import { columnSums, scoresOf, sum } from '../../../studio/listening/scores.ts';
import { agreementTest, chiSquaredTest, overallTest, pairTests } from '../../../studio/listening/significance.ts';
import { SUBJECTS, table3 } from './table-3.ts';

const results = table3();
const scores = results.listeners.map((listener) => scoresOf(results, listener));
const totals = scores.map((listener) => listener.totals);
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

describe("on Larsen and Aarts' Table 3", () => {
  test('the totals are theirs', () => {
    expect(columnSums(totals)).toEqual([46, 111, 110, 93]);
    expect(totals[0]).toEqual([1, 6, 6, 11]);
  });

  test('their CT row is the number of tracks with a circular triad, and D and J have more triads than that', () => {
    expect(scores.map(({ triads }) => triads.filter(Boolean).length).join('')).toBe('220100001321111');
    expect(scores.map(({ triads }) => sum(triads)).join('')).toBe('220200001421111');
  });

  test('every enhancement beats no processing, and none beats another', () => {
    const significant = pairTests(columnSums(totals), 60).filter(({ p }) => p < 0.05);
    expect(significant.map(({ better, worse }) => `${better}>${worse}`)).toEqual(['1>0', '2>0', '3>0']);
    expect(overallTest(columnSums(totals), 60).statistic).toBeCloseTo(
      (4 * (44 ** 2 + 21 ** 2 + 20 ** 2 + 3 ** 2)) / 240,
      9,
    );
  });

  test("Friedman's test equals SciPy's", () => {
    expect(agreementTest(totals).statistic).toBeCloseTo(15.0416667, 6);
    expect(agreementTest(totals).p).toBeCloseTo(0.00178139, 8);
  });

  test('the map has their stress, and their groups lie together', () => {
    const { points, stress } = scaleRows(totals, 2);
    expect(stress).toBeCloseTo(0.0216, 4);
    expect(Math.abs(scaleRows(totals, 1).stress - 0.149)).toBeLessThan(0.01);
    const apart = (a, b) => distance(points[SUBJECTS.indexOf(a)], points[SUBJECTS.indexOf(b)]);
    const nearest = (name, count) =>
      SUBJECTS.toSorted((a, b) => apart(a, name) - apart(b, name))
        .slice(0, count)
        .sort()
        .join('');
    for (const group of ['CEG', 'FH', 'AK']) expect(nearest(group[0], group.length)).toBe(group);
  });

  test('the biplot fits to 0.92, and its inner products give that much of the centred totals', () => {
    const { presets, listeners, fit } = biplot(totals);
    const centred = totals.flatMap((row) => row.map((total) => total - 6));
    const drawn = listeners.flatMap((h) => presets.map((g) => g[0] * h[0] + g[1] * h[1]));
    expect(fit).toBeCloseTo(0.92, 2);
    expect(1 - sum(centred.map((y, n) => (y - drawn[n]) ** 2)) / sum(centred.map((y) => y ** 2))).toBeCloseTo(fit, 9);
    // The two psychoacoustic versions lie closest, as in their Fig. 8.
    expect(distance(presets[2], presets[3])).toBeLessThan(
      Math.min(...[2, 3].flatMap((n) => [0, 1].map((m) => distance(presets[n], presets[m])))),
    );
  });
});

test.each([
  [3.84, 1, 0.0500435],
  [5, 2, 0.082085],
  [7, 3, 0.0718978],
  [1, 4, 0.909796],
  [20, 5, 0.0012497],
  [0, 1, 1],
])("chi-squared of %f with %i degrees of freedom has SciPy's tail", (statistic, degrees, p) => {
  expect(chiSquaredTest(statistic, degrees).p).toBeCloseTo(p, 6);
});

test('two presets give the sign test', () => {
  expect(pairTests([6, 0], 6)[0].p).toBeCloseTo(2 / 64, 12);
  expect(pairTests([1, 9], 10)).toEqual([{ better: 1, worse: 0, difference: 8, p: expect.closeTo(22 / 1024, 12) }]);
});

test.each([
  ['one listener', [[3, 1, 2]]],
  [
    'listeners who all agree',
    [
      [2, 1, 0],
      [2, 1, 0],
      [2, 1, 0],
    ],
  ],
  [
    'listeners with no preference',
    [
      [1, 1, 1],
      [1, 1, 1],
    ],
  ],
  [
    'two presets',
    [
      [4, 0],
      [1, 3],
      [2, 2],
    ],
  ],
])('%s give finite figures', (_, rows) => {
  const { points, stress } = scaleRows(rows, 2);
  const { presets, listeners, fit } = biplot(rows);
  expect([points, presets, listeners, agreementTest(rows).p].flat(2).every(Number.isFinite)).toBe(true);
  expect(stress).toBeCloseTo(0, 6);
  expect(fit).toBeCloseTo(1, 9);
});
