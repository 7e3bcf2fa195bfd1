// How values and names read on the screen.
import { SILENCE_DB } from '../dsp/analysis/scale.ts';
import type { Parameter } from '../dsp/parameters/parameter.ts';
import { GROUP_NAMES, groupOf, type KnownParameter, type ParameterId } from '../dsp/parameters/table.ts';
import { toText } from '../dsp/parameters/values.ts';

const ACRONYMS = ['atsr', 'dsb', 'ssb', 'fir', 'hrtf'];

/** Names that would be unclear without their group's, in a panel that holds several groups. */
const LABELS: { readonly [Id in ParameterId]?: string } = {
  'protect.limit': 'Cone limit',
  'leveller.target': 'Leveller target',
  'leveller.range': 'Leveller range',
  'leveller.time': 'Leveller time',
  'limiter.method': 'Limiter type',
  'limiter.release': 'Limiter release',
  'speaker.angle': 'Real angle',
};

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const withMinus = (text: string): string => text.replace(/^-/, '−');

export const labelOf = (parameter: KnownParameter): string =>
  LABELS[parameter.id] ?? (parameter.id.endsWith('.on') ? GROUP_NAMES[groupOf(parameter)] : parameter.name);

export const hzText = (hz: number): string =>
  hz < 999.5 ? `${hz.toFixed(0)} Hz` : `${(hz / 1000).toFixed(hz < 9995 ? 2 : 1)} kHz`;

export function valueText(parameter: Parameter, value: number): string {
  const text = toText(parameter, value);
  if (parameter.id === 'bass.slope') return `${text} dB/oct`;
  if (parameter.kind !== 'number') return ACRONYMS.includes(text) ? text.toUpperCase() : capitalised(text);
  if (parameter.unit === 'Hz' && value >= 1000) return hzText(value);
  return parameter.min < 0 && parseFloat(text) > 0 ? `+${text}` : withMinus(text);
}

/** A meter's figure, or a dash where there is nothing to measure. */
export const figureText = (value: number | undefined, decimals = 1): string =>
  value === undefined || value <= SILENCE_DB ? '–' : withMinus(value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ''));

const NOTES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];

/** The nearest note, with A4 at 440 Hz. */
export function noteText(hz: number): string {
  const fromC0 = Math.round(57 + 12 * Math.log2(hz / 440));
  return `${NOTES[fromC0 % 12]}${Math.floor(fromC0 / 12)}`;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
