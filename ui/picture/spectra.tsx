import type { VNode } from 'preact';
import type { Frame } from '../../dsp/analysis/analyser.ts';
import { pointHz } from '../../dsp/analysis/scale.ts';
import { useEditor } from '../model/editor.ts';
import { boxOf, useForeground, type Colour, type Graph, type Wash } from './foreground.ts';
import type { Plot } from './plot.ts';

/** The legend's colours. */
const INK = {
  input: [160, 170, 190],
  output: [120, 200, 255],
  harmonics: [255, 160, 50],
  ground: [10, 12, 16],
} as const;
/** The lowest height that a spectrum gets, at which its line is out of sight. */
const FLOOR = 1.02;

/** The spectra of which anything would show. */
function graphsOf(plot: Plot, frame: Frame | undefined, processed: boolean): Graph[] {
  if (!frame) return [];
  const { topDb, bottomDb } = plot.ranges;
  const heightOf = (levelDb: number): number => Math.min(FLOOR, (topDb - levelDb) / (topDb - bottomDb));
  const step = plot.x(pointHz(1)) / plot.width;
  const outline = (spectrum: readonly number[]): Pick<Graph, 'points' | 'span'> => {
    const points = spectrum.slice(0, Math.ceil(1 / step) + 2).map(heightOf);
    return { points, span: (points.length - 1) * step };
  };
  const wash = (colour: Colour, opacity: number, footOpacity = opacity): Wash => ({
    colour,
    opacity,
    fadeFrom: heightOf(-15),
    footOpacity,
  });
  const { input, output, harmonics, ground } = INK;
  return [
    { ...outline(frame.input.spectrum), colour: input, opacity: 0.65, lineWidth: 1, washes: [wash(input, 0.13)] },
    {
      ...outline(frame.output.spectrum),
      colour: output,
      opacity: 1,
      lineWidth: 1.5,
      washes: [wash(output, 0.28, 0.02)],
    },
    {
      ...outline(processed ? frame.harmonics : []),
      colour: harmonics,
      opacity: 1,
      lineWidth: 1,
      // Amber blended over blue would look brown.
      washes: [wash(ground, 0.6), wash(harmonics, 0.62, 0.02)],
    },
  ].filter(({ points }) => points.some((height) => height < 1));
}

function pathOf({ width, height }: Plot, { points, span }: Graph): Path2D {
  const path = new Path2D();
  const last = points.length - 1;
  const step = (span * width) / last;
  const yOf = (point: number): number => points[point] * height;
  path.moveTo(-2, FLOOR * height);
  path.lineTo(-2, yOf(0));
  for (let point = 0; point < last; point++) {
    path.quadraticCurveTo(point * step, yOf(point), (point + 0.5) * step, (yOf(point) + yOf(point + 1)) / 2);
  }
  path.lineTo(last * step, FLOOR * height);
  return path;
}

const css = (colour: Colour, opacity: number): string => `rgb(${colour.join(' ')} / ${opacity})`;

function paint(canvas: HTMLCanvasElement, plot: Plot, graphs: readonly Graph[]): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const [width, height] = [plot.width, plot.height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, plot.width, plot.height);
  context.lineJoin = 'bevel';
  const paths = graphs.map((graph) => pathOf(plot, graph));
  graphs.forEach(({ washes }, n) => {
    for (const { colour, opacity, fadeFrom, footOpacity } of washes) {
      const gradient = context.createLinearGradient(0, fadeFrom * plot.height, 0, plot.height);
      gradient.addColorStop(0, css(colour, opacity));
      gradient.addColorStop(1, css(colour, footOpacity));
      context.fillStyle = opacity === footOpacity ? css(colour, opacity) : gradient;
      context.fill(paths[n]);
    }
  });
  graphs.forEach(({ colour, opacity, lineWidth }, n) => {
    context.strokeStyle = css(colour, opacity);
    context.lineWidth = lineWidth;
    context.stroke(paths[n]);
  });
}

/** The live spectra of the input, the output and the added harmonics. */
export function Spectra({ plot }: { plot: Plot }): VNode {
  const { values } = useEditor();
  const processed = !values.get('bypass') && !values.get('audition.compare');
  const canvas = useForeground<HTMLCanvasElement>(
    (element, frame) => paint(element, plot, graphsOf(plot, frame, processed)),
    (element, frame) => [{ box: boxOf(element), graphs: graphsOf(plot, frame, processed) }],
  );
  return (
    <canvas
      ref={canvas}
      style={{ width: `${plot.width}px`, height: `${plot.height}px` }}
      role="img"
      aria-label="Live spectra of the input, the output and the added harmonics"
    />
  );
}
