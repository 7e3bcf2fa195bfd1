import { line, ruleY, type Markish, type PlotOptions } from '@observablehq/plot';
import type { CorrectionGain } from '../../dsp/correction/response.ts';
import { figure } from '../../studio/report/figure.ts';
import { html, type Markup } from '../../studio/report/page.ts';
import type { Band } from '../analysis/spectrum.ts';
import type { Findings, Moment } from '../analysis/survey.ts';

const COLOURS = {
  Before: 'var(--faint)',
  After: 'var(--accent)',
  Loudspeaker: 'var(--second)',
  Correction: 'var(--faint)',
  Result: 'var(--accent)',
};
const LAYOUT = { width: 510, height: 270, marginTop: 28, marginBottom: 38, grid: true };
const HZ_TICKS = [20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000, 50000, 100000];
const SPECTRUM_RANGE_DB = 80;
const FLOOR_DB = -50;
/** Short-term loudness needs this much audio behind it. */
const SHORT_TERM_SECONDS = 3;

type Point = [x: number, y: number];
type Series = { [name in keyof typeof COLOURS]?: Point[] };
export interface Comparison {
  readonly before: Findings;
  readonly after: Findings;
}

const highest = (series: Series, least: number): number =>
  Math.max(least, ...Object.values(series).flatMap((points) => points.map(([, y]) => y)));

function lineChart(
  title: string,
  series: Series,
  x: PlotOptions['x'],
  label: string,
  [low, high]: Point,
  ...more: Markish[]
): Markup {
  const names = Object.keys(series) as (keyof Series)[];
  const lines = names.map((name) =>
    line(
      series[name]?.map(([at, y]) => [at, Math.max(low, y)]),
      { stroke: COLOURS[name], strokeWidth: name === 'Before' ? 1.25 : 2 },
    ),
  );
  const y = { label, domain: [low, high] };
  const keys = names.map((name) => html`<span class="key" style="color: ${COLOURS[name]}">━ ${name}</span>`);
  return figure(title, { ...LAYOUT, x, y, marks: [...more, ...lines] }, names.length > 1 ? html`${keys}` : undefined);
}

function frequencyAxis(topHz: number): PlotOptions['x'] {
  const ticks = HZ_TICKS.filter((hz) => hz <= topHz);
  return {
    type: 'log',
    label: 'Hz',
    domain: [20, topHz],
    ticks,
    tickFormat: (hz: number) => (hz < 1000 ? `${hz}` : `${hz / 1000}k`),
  };
}

const both = ({ before, after }: Comparison, points: (findings: Findings) => Point[]): Series => ({
  Before: points(before),
  After: points(after),
});

/** With a correction, its gain and the result too, with the bass extension in full. Dashed, they are without it. */
export function loudspeakerChart(
  responseDb: (hz: number) => number,
  correction?: (hz: number) => CorrectionGain,
): Markup {
  const curve = (levelDb: (hz: number) => number): Point[] =>
    Array.from({ length: 241 }, (_, n) => 20 * 1000 ** (n / 240)).map((hz) => [hz, Math.max(FLOOR_DB, levelDb(hz))]);
  const corrected = (share: number): Series =>
    correction
      ? {
          Correction: curve((hz) => correction(hz)(share)),
          Result: curve((hz) => responseDb(hz) + correction(hz)(share)),
        }
      : {};
  const series = { Loudspeaker: curve(responseDb), ...corrected(1) };
  const dashed = Object.entries(corrected(0)).map(([name, points]) =>
    line(points, { stroke: COLOURS[name as keyof Series], strokeWidth: 1.25, strokeDasharray: '3 3' }),
  );
  const title = correction ? "The loudspeaker's curve, corrected" : "The loudspeaker's curve";
  const topDb = 10 * Math.ceil(highest(series, 1) / 10);
  return lineChart(title, series, frequencyAxis(20000), 'dB', [FLOOR_DB, topDb], ...dashed);
}

/** As the files have it, and as the loudspeaker plays it, on one scale. */
export function spectrumCharts(comparison: Comparison, rateHz: number, responseDb: (hz: number) => number): Markup[] {
  const spectra = (level: (band: Band) => number): Series =>
    both(comparison, ({ bands }) => bands.map((band) => [band.hz, level(band)]));
  const direct = spectra(({ db }) => db);
  const played = spectra(({ hz, db }) => db + responseDb(hz));
  const topDb = 10 * Math.ceil(highest(played, highest(direct, -60)) / 10);
  const chart = (title: string, series: Series): Markup =>
    lineChart(title, series, frequencyAxis(rateHz / 2), 'dBFS in 1/6 octave', [topDb - SPECTRUM_RANGE_DB, topDb]);
  return [chart('Spectrum', direct), chart('Through the loudspeaker', played)];
}

export function timeCharts(comparison: Comparison): Markup[] {
  const { seconds } = comparison.before.figures;
  const [unit, unitSeconds] = seconds > 300 ? ['minutes', 60] : ['seconds', 1];
  const axis = { label: unit, domain: [0, seconds / unitSeconds] };
  const over = (fromSeconds: number, value: (moment: Moment) => number): Series =>
    both(comparison, ({ moments }) =>
      moments
        .filter((moment) => moment.seconds >= fromSeconds)
        .map((moment) => [moment.seconds / unitSeconds, value(moment)]),
    );
  const loudness = over(SHORT_TERM_SECONDS, ({ lufs }) => lufs);
  const excursion = over(0, (moment) => 100 * moment.excursion);
  const topLufs = 5 * Math.ceil(highest(loudness, -40) / 5);
  const limit = ruleY([100], { strokeDasharray: '4 4' });
  return [
    ...(seconds > SHORT_TERM_SECONDS
      ? [lineChart('Short-term loudness', loudness, axis, 'LUFS', [topLufs - 30, topLufs])]
      : []),
    lineChart('Cone excursion', excursion, axis, '% of rated travel', [0, 1.1 * highest(excursion, 100)], limit),
  ];
}
