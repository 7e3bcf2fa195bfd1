// Figures in words, for the terminal and the report alike.
import type { Format } from '../../dsp/chain/module.ts';
import type { Figures } from './survey.ts';

export function amount(value: number, unit: string, decimals = 1): string {
  return Number.isFinite(value) ? `${value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '')} ${unit}`.trim() : 'none';
}

export const formatText = ({ rateHz, channels }: Format): string =>
  `${rateHz} Hz, ${channels === 1 ? 'mono' : 'stereo'}`;

export const edgeText = (edgeHz: number | null | undefined): string =>
  edgeHz ? amount(edgeHz / 1000, 'kHz') : 'none found';

export const figureRows = (figures: Figures): [label: string, text: string][] => [
  ['Integrated loudness', amount(figures.integratedLufs, 'LUFS')],
  ['Highest short-term loudness', amount(figures.maxShortTermLufs, 'LUFS')],
  ['True peak', amount(figures.truePeakDbtp, 'dBTP')],
  ['Upper edge', edgeText(figures.upperEdgeHz)],
  ['Correlation', amount(figures.correlation, '', 2)],
  ['Energy lost in the loudspeaker', amount(100 * figures.energyLost, '%')],
  ['Peak excursion (estimate)', amount(100 * figures.excursion, '% of rated travel', 0)],
];
