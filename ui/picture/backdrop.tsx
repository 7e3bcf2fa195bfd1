// The static parts of a picture: the grid, and the loudspeaker.
import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import { LOWEST_HZ } from '../../dsp/analysis/scale.ts';
import { loudspeakerResponse } from '../../dsp/loudspeaker/response.ts';
import type { Settings } from '../../dsp/parameters/settings.ts';
import { figureText } from '../text.ts';
import type { Plot } from './plot.ts';

const LINES_HZ = [10, 100, 1000, 10000].flatMap((decade) => [1, 2, 3, 4, 5, 6, 7, 8, 9].map((n) => n * decade));
const isNamed = (hz: number): boolean => /^[125]/.test(String(hz));
/** A line one pixel wide is sharp only at a pixel's centre. */
const sharp = (position: number): number => Math.floor(position) + 0.5;
const CURVE_STEP_PIXELS = 3;

interface Props {
  plot: Plot;
  settings: Settings;
}

export function Backdrop({ plot, settings }: Props): VNode {
  const { width, height, ranges } = plot;
  const lines = LINES_HZ.filter((hz) => hz > LOWEST_HZ && hz < ranges.topHz);
  const stepDb = [6, 12, 24].find((step) => plot.y(-step) - plot.y(0) >= (step === 6 ? 44 : 24)) ?? 24;
  const levels = Array.from({ length: 20 }, (_, n) => 24 - n * stepDb).filter(
    (db) => plot.y(db) > 10 && plot.y(db) < height - 10,
  );
  const upright = (of: number[]): string => of.map((hz) => `M${sharp(plot.x(hz))} 0V${height}`).join('');
  const across = (of: number[]): string => of.map((db) => `M0 ${sharp(plot.y(db))}H${width}`).join('');
  return (
    <g class="grid">
      <path class="minor" d={upright(lines.filter((hz) => !isNamed(hz)))} />
      <path
        class="major"
        d={upright([...lines.filter(isNamed), ranges.topHz]) + across([...levels, ranges.bottomDb])}
      />
      <Loudspeaker plot={plot} settings={settings} />
      {levels.map((db) => (
        <text x={width} y={plot.y(db)} dx="2.75em" dy="0.35em" text-anchor="end">
          {db === 0 ? '0 dB' : `${db > 0 ? '+' : ''}${figureText(db, 0)}`}
        </text>
      ))}
      {lines
        .filter((hz) => isNamed(hz) && plot.x(hz) > 12)
        .map((hz) => (
          <text x={plot.x(hz)} y={height} dy="1.45em" text-anchor="middle">
            {hz < 1000 ? (hz === 50 ? '50 Hz' : hz) : `${hz / 1000}k`}
          </text>
        ))}
    </g>
  );
}

/** The loudspeaker's response, and the region under its cutoff. */
function Loudspeaker({ plot, settings }: Props): VNode {
  const shade = useId();
  const response = loudspeakerResponse(settings);
  const cutoffX = plot.x(Number(settings.parameters?.['speaker.cutoff']));
  const points = Array.from({ length: Math.ceil(plot.width / CURVE_STEP_PIXELS) + 1 }, (_, n) => {
    const x = n * CURVE_STEP_PIXELS;
    return `${x} ${plot.y(response(plot.hzAt(x))).toFixed(1)}`;
  });
  return (
    <svg class="loudspeaker" width={plot.width} height={plot.height}>
      <linearGradient id={shade}>
        <stop stop-opacity="0.02" />
        <stop offset="1" stop-opacity="0.11" />
      </linearGradient>
      <rect width={cutoffX} height={plot.height} fill={`url(#${shade})`} />
      <path class="edge" d={`M${sharp(cutoffX)} 0V${plot.height}`} />
      <path class="response" d={`M${points.join('L')}`} />
    </svg>
  );
}
