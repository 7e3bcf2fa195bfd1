// What the text above the numbers says about the columns.
import { SEPARATORS, splitCells, type Separator } from './cells.ts';

export type Quantity = 'frequency' | 'impedance' | 'decibels' | 'pressure' | 'level' | 'other' | 'unknown';

const word = (words: string): string => `(?<!\\p{L})(?:${words})(?!\\p{L})`;

/** The first that matches a column's name counts. */
const QUANTITIES = Object.entries({
  other: `phas|fase|delay|distort|coheren|imag|%|${word('thd|time|ms|sec|seconds|deg|degrees|real|re|im|index')}`,
  decibels: `dB|${word('spl|дб')}`,
  impedance: `imped|ohm|Ω|${word('z|ом')}`,
  frequency: `^(?!.*(?:respon|gang))(?:.*(?:fr[eé][qck]|hertz|частота|频率|周波数|rad/s)|[^\\d]*${word('k?hz|к?гц')}|f$)`,
  pressure: word('pa|lin|linear|m?v(?:rms)?|volts?'),
  level: `mag|ampl|level|pegel|niveau|gain|respon|${word('raw')}`,
}).map(([quantity, pattern]) => ({ quantity: quantity as Quantity, pattern: new RegExp(pattern, 'iu') }));

/** In "SPL 30 deg", "Left (2.83V)", "8 ohm model", "take v2" and "dB re 20 µPa" the unit is a condition's, not the column's. */
const CONDITION =
  /\d[ _-]?(?:deg(?:rees)?|ms|%|(?:m?v(?:olts?)?|[µμum]?pa|ohms?|Ω)(?!\p{L}))|\bre\.? ?\d|(?<!\p{L})v ?[-+]?\d/giu;

export function quantityOf(label: string): Quantity {
  const name = label.replace(CONDITION, '');
  return QUANTITIES.find(({ pattern }) => pattern.test(name))?.quantity ?? 'unknown';
}

export function hertzPerUnit(label: string): number {
  if (/khz|kilohertz|кгц/i.test(label)) return 1000;
  return /rad\/s/i.test(label) ? 1 / (2 * Math.PI) : 1;
}

const SEARCHED_LINES = 6;
const MAX_LABEL_LENGTH = 120;
const UNIT_ALONE = /^[[(]?(|k?hz|db ?(spl)?|deg(rees)?|°|ohms?|Ω|pa|v|ms|s|%)[\])]?$/i;

const countFrequencies = (labels: readonly string[]): number =>
  labels.filter((label) => quantityOf(label) === 'frequency').length;

/** A header often has another separator than its rows, or stands in a comment. */
function splitLabels(line: string, separator: Separator, width: number): string[] {
  const text = line.replace(/^ *[*#%!/]+ */, '');
  const splits = [
    ...[separator, ...SEPARATORS].map((candidate) => splitCells(text, candidate)),
    text.trim().split(/\s{2,}/),
  ].filter((labels) => labels.filter(Boolean).length > 1);
  const own = separator === ' ' ? undefined : splitCells(text, separator);
  if (own && own.length > 1) return own;
  return splits.find((labels) => labels.length === width) ?? splits[0] ?? [];
}

/** The columns' names, from the lines above the first row of numbers. Empty if there are none. */
export function readLabels(above: readonly string[], separator: Separator, width: number): string[] {
  const lines = above
    .filter((line) => /[\p{L}\d]/u.test(line))
    .slice(-SEARCHED_LINES)
    .map((line) => (/frequency response/i.test(line) && !/hz/i.test(line) && separator === ' ' ? '' : line))
    .map((line) => splitLabels(line, separator, width).map((label) => label.slice(0, MAX_LABEL_LENGTH)));
  const isSetting = (labels: readonly string[]): boolean => labels.some((label) => /=|:$/.test(label));
  let at = lines.findLastIndex((labels) => countFrequencies(labels) > 0 && !isSetting(labels));
  if (at < 0) at = lines.length - 1;
  const labels = lines[at] ?? [];
  if (isSetting(labels) || labels.filter(Boolean).length < 2) return [];
  if (countFrequencies(labels) === 0 && labels.length !== width) return [];

  const [upper = [], lower = []] = [lines[at - 1], lines[at + 1]];
  const joined = (first: readonly string[], second: readonly string[]): string[] =>
    labels.map((_, column) => `${first[column] ?? ''} ${second[column] ?? ''}`.trim());
  if (labels.every((label) => UNIT_ALONE.test(label)) && upper.length === labels.length) return joined(upper, labels);
  if (lower.length > 0 && lower.every((label) => UNIT_ALONE.test(label))) return joined(labels, lower);
  // Klippel gives each curve a pair of columns, and names the pair on the line above.
  if (countFrequencies(labels) > 1) return joined(['', ...upper], labels);
  return labels;
}
