// One filter of a list, as Equalizer APO's "Configuration reference" defines it, with REW's and AutoEq's further names.
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import { PresetError, quote } from '../error.ts';
import type { Point } from '../measurement/curve.ts';
import { toGrid } from '../measurement/grid.ts';
import { readNumber } from '../measurement/numbers.ts';
import { ASSUMED_RATE_HZ, cookbookSection, gainOf, mirrored, type Section, type Shape } from './cookbook.ts';
import type { Gain } from './tuning.ts';

export interface FilterFields {
  /** Such as "PK", "LS 6dB" or "LowShelf". */
  readonly type: string;
  readonly frequency?: string;
  readonly gain?: string;
  readonly q?: string;
  readonly octaves?: string;
}

/** A type's name, in capitals and without spaces or a slope. */
const SHAPES = Object.entries({
  peak: /^(PK|PEQ|MODAL|PEAK(ING)?|BELL)$/,
  lowShelf: /^(LSC?Q?|LOWSHELF)$/,
  highShelf: /^(HSC?Q?|HIGHSHELF)$/,
  lowpass: /^(LP[Q1]?|LOWPASS)$/,
  highpass: /^(HP[Q1]?|HIGHPASS)$/,
  bandpass: /^(BP|BANDPASS)$/,
  notch: /^(NO|NOTCHQ?)$/,
} satisfies Record<Shape, RegExp>) as [Shape, RegExp][];

/** What Equalizer APO takes where none is given. A peak has to have one. */
const USUAL_Q: Partial<Record<Shape, number>> = {
  lowpass: Math.SQRT1_2,
  highpass: Math.SQRT1_2,
  bandpass: Math.SQRT1_2,
  notch: 30,
};
const USUAL_SHELF_SLOPE = 0.9;
const FIRST_ORDER_LOWPASS: Section = [
  [1, 0, 0],
  [1, 1, 0],
];
const MAX_GAIN_DB = 100;
const MAX_NODES = 20_000;
const MAX_IIR_ORDER = 64;

/** With either decimal mark. */
function numberIn(text: string | undefined, name: string, min: number, max: number): number {
  if (text === undefined) throw new PresetError(`it has no ${name}`);
  const value = readNumber(text, /,[^.]*$/.test(text) ? ',' : '.');
  if (value >= min && value <= max) return value;
  throw new PresetError(`its ${name} cannot be ${quote(text)}: it takes a number from ${min} to ${max}`);
}

export const gainIn = (text: string | undefined): number => numberIn(text, 'gain', -MAX_GAIN_DB, MAX_GAIN_DB);

function frequencyIn(text: string | undefined): number {
  const hz = numberIn(text, 'frequency', 0.1, 100_000);
  // REW writes 1250 Hz as 1,250 or 1.250, and Equalizer APO reads both so.
  return /^\d\d?[.,]\d{3}$/.test(text ?? '') && 1000 * hz <= ASSUMED_RATE_HZ / 2 ? 1000 * hz : hz;
}

const qIn = (text: string | undefined): number => numberIn(text, 'Q', 0.001, 1000);

/** The cookbook's bandwidth is that of the digital filter. */
function qOfOctaves(octaves: number, hz: number): number {
  const angle = 2 * Math.PI * Math.min(hz / ASSUMED_RATE_HZ, 0.49);
  return 1 / (2 * Math.sinh(((Math.LN2 / 2) * octaves * angle) / Math.sin(angle)));
}

/** LS and HS with a slope or a Q give the corner's frequency. Otherwise it is the middle of the slope. */
function shelf(shape: Shape, name: string, slopeDb: string | undefined, fields: FilterFields): Gain {
  const gainDb = gainIn(fields.gain);
  const spread = 10 ** (gainDb / 40) + 10 ** (-gainDb / 40);
  let slope = USUAL_SHELF_SLOPE;
  if (slopeDb) slope = numberIn(slopeDb, 'slope', 0.1, 48) / 12;
  else if (fields.q) slope = 1 / ((qIn(fields.q) ** -2 - 2) / spread + 1);
  const q = (spread * (1 / slope - 1) + 2) ** -0.5;
  if (!Number.isFinite(q)) throw new PresetError('its slope is too steep for its gain');
  const toMiddle = name.length === 2 && (slopeDb ?? fields.q) ? 10 ** (Math.abs(gainDb) / 80 / slope) : 1;
  const hz = frequencyIn(fields.frequency) * (shape === 'lowShelf' ? toMiddle : 1 / toMiddle);
  return gainOf([cookbookSection(shape, q, gainDb)], hz);
}

/** The filter's gain; or why it is left out; or nothing for an empty slot. Throws a PresetError about "it". */
export function readFilter(fields: FilterFields): Gain | string | undefined {
  const [, words = fields.type, slopeDb] = /^(.*?)([\d.,]+) ?dB$/i.exec(fields.type.trim()) ?? [];
  const name = words.toUpperCase().replace(/[\s_.-]/g, '');
  if (name === 'NONE') return undefined;
  if (/^(AP[12]?|ALLPASS)$/.test(name)) return 'an all-pass filter, which changes only the phase';
  const shape = SHAPES.find(([, names]) => names.test(name))?.[0];
  if (!shape) return `a filter of the unknown type ${quote(fields.type.trim())}`;
  if (shape === 'lowShelf' || shape === 'highShelf') return shelf(shape, name, slopeDb, fields);

  const hz = frequencyIn(fields.frequency);
  if (name.endsWith('1'))
    return gainOf([shape === 'lowpass' ? FIRST_ORDER_LOWPASS : mirrored(FIRST_ORDER_LOWPASS)], hz);
  const usualQ = fields.q === undefined ? USUAL_Q[shape] : undefined;
  const q = fields.octaves
    ? qOfOctaves(numberIn(fields.octaves, 'bandwidth', 0.001, 10), hz)
    : (usualQ ?? qIn(fields.q));
  return gainOf([cookbookSection(shape, q, shape === 'peak' ? gainIn(fields.gain) : 0)], hz);
}

/** "Order m Coefficients b0 … bm a0 … am". */
export function readIir(text: string): Gain {
  const [, orderText, list = ''] = /Order (\S+) Coefficients (.*)/i.exec(text) ?? [];
  const length = numberIn(orderText, 'order', 1, MAX_IIR_ORDER) + 1;
  const values = list.split(' ').map((value) => numberIn(value, 'coefficient', -1e12, 1e12));
  if (values.length !== 2 * length)
    throw new PresetError(`it has ${values.length} coefficients, and needs ${2 * length}`);
  if (values[length] === 0) throw new PresetError('its coefficient a0 cannot be 0');
  const levelDb = (terms: readonly number[], hz: number): number => {
    const sum = (wave: (angle: number) => number): number =>
      terms.reduce((all, term, delay) => all + term * wave((2 * Math.PI * hz * delay) / ASSUMED_RATE_HZ), 0);
    return 20 * Math.log10(Math.max(1e-15, Math.hypot(sum(Math.cos), sum(Math.sin))));
  };
  return (hz) => levelDb(values.slice(0, length), hz) - levelDb(values.slice(length), hz);
}

/** "20 -3; 25 -2.5; …": straight between the points on a logarithmic axis, and level beyond them. */
export function readGraphic(text: string): Gain {
  // Where there are decimal points, a comma can only separate.
  const cells = text.split(text.includes('.') ? /[\s;,]+/ : /(?:[\s;]|,\s)+/).filter(Boolean);
  if (cells.length > 2 * MAX_NODES) throw new PresetError(`it has over ${MAX_NODES} points`);
  const numbers = cells.filter((cell) => !/^(hz|db)$/i.test(cell));
  if (numbers.length === 0 || numbers.length % 2)
    throw new PresetError('it takes pairs of a frequency and a gain, and seems cut short');
  const nodes = Array.from({ length: numbers.length / 2 }, (_, at): Point => [
    Math.max(0.1, numberIn(numbers[2 * at], 'frequency', 0, 200_000)),
    gainIn(numbers[2 * at + 1]),
  ]).sort((a, b) => a[0] - b[0]);
  const curve = nodes.length > 1000 ? toGrid(nodes) : nodes;
  return (hz) => levelAt(curve, hz);
}
