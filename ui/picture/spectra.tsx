import type { VNode } from 'preact';
import type { Frame } from '../../dsp/analysis/analyser.ts';
import { pointHz } from '../../dsp/analysis/scale.ts';
import { useEditor } from '../model/editor.ts';
import { useLive } from './live.ts';
import type { Plot } from './plot.ts';

/** The legend's colours, as red, green and blue. */
const INK = { input: '160 170 190', output: '120 200 255', harmonics: '255 160 50', ground: '10 12 16' };

/** A spectrum's outline, rounded through the midpoints between its points. Empty if none of it would show. */
function outline(plot: Plot, spectrum: readonly number[]): Path2D {
  const path = new Path2D();
  if (!spectrum.some((db) => db > plot.ranges.bottomDb)) return path;
  const floor = plot.height + 4;
  const yOf = (point: number): number => Math.min(floor, plot.y(spectrum[point]));
  const step = plot.x(pointHz(1));
  const last = Math.min(spectrum.length - 1, Math.ceil(plot.width / step) + 1);
  path.moveTo(-2, floor);
  path.lineTo(-2, yOf(0));
  for (let point = 0; point < last; point++) {
    path.quadraticCurveTo(point * step, yOf(point), (point + 0.5) * step, (yOf(point) + yOf(point + 1)) / 2);
  }
  path.lineTo(last * step, floor);
  return path;
}

function paint(context: CanvasRenderingContext2D, plot: Plot, frame: Frame, processed: boolean): void {
  const spectra = [frame.input.spectrum, frame.output.spectrum, processed ? frame.harmonics : []];
  const [input, output, harmonics] = spectra.map((spectrum) => outline(plot, spectrum));
  const fading = (ink: string, alpha: number): CanvasGradient => {
    const gradient = context.createLinearGradient(0, plot.y(-15), 0, plot.height);
    gradient.addColorStop(0, `rgb(${ink} / ${alpha})`);
    gradient.addColorStop(1, `rgb(${ink} / 0.02)`);
    return gradient;
  };
  const fill = (path: Path2D, style: string | CanvasGradient): void => {
    context.fillStyle = style;
    context.fill(path);
  };
  const stroke = (path: Path2D, ink: string, alpha: number): void => {
    context.strokeStyle = `rgb(${ink} / ${alpha})`;
    context.stroke(path);
  };
  fill(input, `rgb(${INK.input} / 0.13)`);
  fill(output, fading(INK.output, 0.28));
  // Amber blended over blue would look brown.
  fill(harmonics, `rgb(${INK.ground} / 0.6)`);
  fill(harmonics, fading(INK.harmonics, 0.62));
  stroke(input, INK.input, 0.65);
  stroke(harmonics, INK.harmonics, 1);
  // A line of one pixel is far quicker to draw than a wider one, so the output's is two of those.
  stroke(output, INK.output, 1);
  context.translate(0.4, 0.4);
  stroke(output, INK.output, 1);
}

/** The live spectra of the input, the output and the added harmonics. */
export function Spectra({ plot }: { plot: Plot }): VNode {
  const { values } = useEditor();
  const processed = !values.get('bypass') && !values.get('audition.compare');
  const canvas = useLive<HTMLCanvasElement>((element, frame) => {
    const context = element.getContext('2d');
    if (!context) return;
    const [width, height] = [plot.width, plot.height].map((size) => Math.round(size * devicePixelRatio));
    if (element.width !== width || element.height !== height) Object.assign(element, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, plot.width, plot.height);
    context.lineJoin = 'bevel';
    if (frame) paint(context, plot, frame, processed);
  });
  return (
    <canvas
      ref={canvas}
      style={{ width: `${plot.width}px`, height: `${plot.height}px` }}
      role="img"
      aria-label="Live spectra of the input, the output and the added harmonics"
    />
  );
}
