import type { VNode } from 'preact';
import { pointHz } from '../../dsp/analysis/scale.ts';
import { useLive } from './live.ts';
import type { Plot } from './plot.ts';

/** These match the legend's, in picture.css. Each is red, green and blue. */
const INK = { input: '132 143 163', output: '120 200 255', harmonics: '255 170 70' };

/** Begins a path along a spectrum, rounded through the midpoints between its points. False if none of it would show. */
function trace(context: CanvasRenderingContext2D, plot: Plot, spectrum: readonly number[]): boolean {
  if (!spectrum.some((db) => db > plot.ranges.bottomDb)) return false;
  const floor = plot.height + 4;
  const yOf = (point: number): number => Math.min(floor, plot.y(spectrum[point]));
  const step = plot.x(pointHz(1));
  const last = Math.min(spectrum.length - 1, Math.ceil(plot.width / step) + 1);
  context.beginPath();
  context.moveTo(-2, floor);
  context.lineTo(-2, yOf(0));
  for (let point = 0; point < last; point++) {
    context.quadraticCurveTo(point * step, yOf(point), (point + 0.5) * step, (yOf(point) + yOf(point + 1)) / 2);
  }
  context.lineTo(last * step, floor);
  return true;
}

/** The live spectra of the input, the output and the added harmonics. */
export function Spectra({ plot }: { plot: Plot }): VNode {
  const canvas = useLive<HTMLCanvasElement>((element, frame) => {
    const context = element.getContext('2d');
    if (!context) return;
    const [width, height] = [plot.width, plot.height].map((size) => Math.round(size * devicePixelRatio));
    if (element.width !== width || element.height !== height) Object.assign(element, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, plot.width, plot.height);
    context.lineJoin = 'round';
    if (!frame) return;

    const draw = (name: keyof typeof INK, spectrum: readonly number[], fill: number, line: number): void => {
      if (!trace(context, plot, spectrum)) return;
      const gradient = context.createLinearGradient(0, plot.y(-12), 0, plot.height);
      gradient.addColorStop(0, `rgb(${INK[name]} / ${fill})`);
      gradient.addColorStop(1, `rgb(${INK[name]} / ${fill / 8})`);
      context.fillStyle = gradient;
      context.fill();
      context.strokeStyle = `rgb(${INK[name]} / ${line > 1 ? 1 : 0.7})`;
      context.lineWidth = line;
      context.stroke();
    };
    draw('input', frame.input.spectrum, 0.34, 1);
    draw('harmonics', frame.harmonics, 0.55, 1.25);
    draw('output', frame.output.spectrum, 0.16, 1.5);
  });
  return <canvas ref={canvas} role="img" aria-label="Live spectra of the input, the output and the added harmonics" />;
}
