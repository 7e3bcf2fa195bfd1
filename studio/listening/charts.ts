// The pictures of a listening test, after Figs. 6 to 8 of Larsen and Aarts 2002.
import { arrow, boxX, dot, frame, ruleX, ruleY, text, type PlotOptions } from '@observablehq/plot';
import type { Biplot } from './biplot.ts';
import type { Scores } from './scores.ts';

const WIDTH = 510;
const LONGEST_LABEL = 22;
const shorten = (name: string): string => (name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name);

interface Label {
  readonly x: number;
  readonly y: number;
  name: string;
}

/** Names that would be printed over each other share a label. */
function labels(points: readonly number[][], names: readonly string[], reach: number): Label[] {
  const placed: Label[] = [];
  points.forEach(([x, y], at) => {
    const name = shorten(names[at]);
    const widthOf = (other: Label): number => 0.017 * (other.name.length + name.length) + 0.01;
    const near = placed.find(
      (other) => Math.abs(other.x - x) < widthOf(other) * reach && Math.abs(other.y - y) < 0.06 * reach,
    );
    if (near) near.name += `, ${name}`;
    else placed.push({ x, y, name });
  });
  return placed;
}

const reachOf = (points: readonly number[][]): number => 1.3 * (Math.max(...points.flat().map(Math.abs)) || 1);

/** A square plane with one scale for both axes, which have no unit. */
const plane = (reach: number, ...marks: NonNullable<PlotOptions['marks']>): PlotOptions => ({
  width: WIDTH,
  height: WIDTH,
  margin: 1,
  x: { domain: [-reach, reach], axis: null },
  y: { domain: [-reach, reach], axis: null },
  marks: [
    frame({ stroke: 'var(--rule)' }),
    ruleX([0], { stroke: 'var(--rule)' }),
    ruleY([0], { stroke: 'var(--rule)' }),
    ...marks,
  ],
});

/** `most` is the highest total that one listener can give. */
export function boxPlot(scores: readonly Scores[], presets: readonly string[], most: number): PlotOptions {
  const shares = scores.flatMap(({ totals }) =>
    totals.map((total, preset) => ({ preset, share: (100 * total) / most })),
  );
  return {
    width: WIDTH,
    height: 60 + 44 * presets.length,
    marginLeft: 160,
    marginBottom: 40,
    x: { label: '% of its pairs won', domain: [0, 100], grid: true },
    y: { label: null, type: 'band', tickFormat: (preset: number) => shorten(presets[preset]), padding: 0.4 },
    marks: [boxX(shares, { x: 'share', y: 'preset', fill: 'var(--accent)', fillOpacity: 0.5 })],
  };
}

export function listenerMap(points: readonly number[][], names: readonly string[]): PlotOptions {
  const reach = reachOf(points);
  return plane(
    reach,
    dot([...points], { fill: 'var(--second)', r: 4 }),
    text(labels(points, names, reach), { x: 'x', y: 'y', text: 'name', dy: -12 }),
  );
}

export function biplotChart(biplot: Biplot, presets: readonly string[], names: readonly string[]): PlotOptions {
  // Only directions and projections matter, so the listeners are drawn to the presets' size.
  const reach = reachOf(biplot.presets);
  const tips = biplot.listeners.map((tip) => tip.map((value) => (0.9 * value * reach) / reachOf(biplot.listeners)));
  const beyond = tips.map((tip) => tip.map((value) => value * (1 + (0.06 * reach) / (Math.hypot(...tip) || Infinity))));
  const named = { x: 'x', y: 'y', text: 'name' };
  return plane(
    reach,
    arrow(tips, { x1: 0, y1: 0, x2: ([x]) => x, y2: ([, y]) => y, stroke: 'var(--second)', strokeWidth: 1 }),
    text(labels(beyond, names, reach), { ...named, fill: 'var(--second)' }),
    dot(biplot.presets, { fill: 'var(--accent)', symbol: 'square', r: 5 }),
    text(labels(biplot.presets, presets, reach), {
      ...named,
      fill: 'var(--accent)',
      stroke: 'var(--paper)',
      fontWeight: 600,
      dy: -14,
    }),
  );
}
