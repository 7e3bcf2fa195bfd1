// From a table's columns to one curve.
import { PresetError, quote } from '../error.ts';
import { hertzPerUnit, quantityOf, type Quantity } from './header.ts';
import { isNumber, isPlaceholder } from './numbers.ts';
import { MIN_ROWS, type Column, type Table } from './table.ts';

export type Point = readonly [hz: number, value: number];

export interface Curve {
  /** In rising order of frequency, all above 0 Hz. */
  readonly points: readonly Point[];
  readonly quantity: Quantity;
  /** Which column the values are from, and which others could be chosen. */
  readonly column: string;
  readonly otherColumns: string;
  readonly warnings: readonly string[];
}

const MIN_SPAN = 4;
const LISTED_COLUMNS = 4;
const MAX_HZ = 2e6;
/** The columns of values, in the order in which they are preferred. */
const PREFERENCE: readonly (readonly Quantity[])[] = [['decibels', 'level', 'pressure'], ['impedance'], ['unknown']];

const nameOf = ({ number, label }: Column): string => (label ? `${number} ${quote(label)}` : String(number));
const filled = ({ values }: Column): number[] => values.filter((value) => !isNaN(value));

/** The highest value over the lowest above zero; 0 for a column that cannot hold frequencies. */
function spanOf(column: Column): number {
  const values = filled(column).sort((a, b) => a - b);
  return values[1] < 0 ? 0 : values[values.length - 1] / (values.find((value) => value > 0) ?? Infinity);
}

function isOrdered(column: Column): boolean {
  const values = filled(column);
  const rising = values.filter((value, row) => value > values[row - 1]).length;
  const falling = values.filter((value, row) => value < values[row - 1]).length;
  return Math.max(rising, falling) >= 0.95 * (values.length - 1);
}

const countsRows = (column: Column): boolean =>
  filled(column).every((value, row, values) => values[0] <= 1 && value === values[0] + row);

/** Those that the header calls so; or else the one whose numbers look most like frequencies. */
function frequencyColumns(columns: readonly Column[]): Column[] {
  const named = columns.filter(({ label }) => quantityOf(label) === 'frequency');
  if (named.length > 0) return named;
  const possible = columns.filter((column) => quantityOf(column.label) === 'unknown' && spanOf(column) >= MIN_SPAN);
  const likely = possible.filter((column) => !countsRows(column) || (columns.length === 2 && !column.label));
  const widest = likely.toSorted((a, b) => spanOf(b) - spanOf(a))[0];
  const chosen = likely.find((column) => isOrdered(column) && spanOf(column) >= spanOf(widest) / 10) ?? widest;
  if (chosen) return [chosen];
  throw new PresetError(
    `This is not a loudspeaker's response: none of the columns (${listOf(columns)}) holds frequencies`,
  );
}

function listOf(columns: readonly Column[]): string {
  const shown = columns.slice(0, LISTED_COLUMNS).map(nameOf).join(', ');
  return columns.length > LISTED_COLUMNS ? `${shown} and ${columns.length - LISTED_COLUMNS} more` : shown;
}

function chooseColumn(candidates: readonly Column[], wanted: string): Column {
  const text = wanted.trim().toLowerCase();
  const tests: ((label: string, number: number) => boolean)[] = [
    (_, number) => String(number) === text,
    (label) => label === text,
    (label) => label.startsWith(`${text} `),
    (label) => !/^\d*$/.test(text) && label.includes(text),
  ];
  for (const test of tests) {
    const matches = candidates.filter(({ label, number }) => test(label.toLowerCase(), number));
    if (matches.length === 1) return matches[0];
    if (matches.length > 1)
      throw new PresetError(`Column ${quote(wanted)} is ambiguous: it could be ${listOf(matches)}`);
  }
  throw new PresetError(`There is no column ${quote(wanted)} with levels in it: the file has ${listOf(candidates)}`);
}

/** The first row of a second curve under the first: after some text, the frequencies start again. */
function secondCurveRow({ restarts }: Table, hz: readonly number[]): number | undefined {
  const first = hz.find((value) => !isNaN(value));
  return restarts.find((row) => row >= MIN_ROWS && hz[row] === first && hz[row - 1] !== first);
}

function unreadWarnings(columns: readonly Column[], rowCount: number): string[] {
  const unread = columns.flatMap((column) => column.unread).sort((a, b) => a.line - b.line);
  if (unread.length === 0) return [];
  const mixed = unread.find(({ cell }) => isNumber(cell));
  if (mixed) {
    throw new PresetError(
      `Line ${mixed.line} is ambiguous: ${quote(mixed.cell)} has another decimal mark than the rest of the file`,
    );
  }
  const fault = `Line ${unread[0].line} has ${quote(unread[0].cell)} in place of a number`;
  if (unread.length > Math.max(2, rowCount / 10))
    throw new PresetError(`${fault}, like ${unread.length - 1} more cells`);
  return [`${fault}, and is left out${unread.length > 1 ? `, like ${unread.length - 1} more` : ''}`];
}

function checkFrequencies(points: readonly Point[], column: Column): void {
  if (new Set(points.map(([hz]) => hz)).size < MIN_ROWS) {
    throw new PresetError(`This is not a measurement: it has levels at fewer than ${MIN_ROWS} frequencies`);
  }
  const [lowHz, highHz] = [points[0][0], points[points.length - 1][0]];
  const range = `The frequencies in column ${nameOf(column)} run from ${lowHz} to ${highHz} Hz`;
  if (highHz < 100) throw new PresetError(`${range}, which is too low. If they are in kHz, say so in a header`);
  if (highHz > MAX_HZ)
    throw new PresetError(`${range}, which is far above the audio band. Check their unit and decimal mark`);
  if (highHz / lowHz < MIN_SPAN) throw new PresetError(`${range}: a cutoff needs at least two octaves`);
}

/** `wanted` is a column's number or its name. */
export function readCurve(table: Table, wanted?: string): Curve {
  const frequencies = frequencyColumns(table.columns);
  const candidates = table.columns.filter((column) => !frequencies.includes(column));
  const usable = PREFERENCE.flatMap((quantities) =>
    candidates.filter((column) => quantities.includes(quantityOf(column.label)) && !countsRows(column)),
  );
  const column = wanted === undefined ? usable[0] : chooseColumn(candidates, wanted);
  if (!column) {
    throw new PresetError(
      `This is not a loudspeaker's response: none of the columns (${listOf(table.columns)}) holds levels`,
    );
  }
  const frequency = frequencies.findLast(({ number }) => number < column.number) ?? frequencies[0];
  const warnings = unreadWarnings([frequency, column], table.lines.length);
  const end = secondCurveRow(table, frequency.values);
  if (end) warnings.push(`A second curve starts at line ${table.lines[end]}: only the first is read`);

  const scale = hertzPerUnit(frequency.label);
  const points = frequency.values
    .slice(0, end)
    .map((hz, row): Point => [Number((hz * scale).toPrecision(12)), column.values[row]])
    .filter(([hz, value]) => hz > 0 && !isNaN(value) && !isPlaceholder(value))
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  checkFrequencies(points, frequency);
  const repeats = points.filter(([hz, value], at) => hz === points[at - 1]?.[0] && value !== points[at - 1][1]).length;
  if (repeats > points.length / 3) warnings.push('Most frequencies have several levels, which are averaged');
  const others = usable.filter((other) => other !== column && other.label);
  return {
    points,
    quantity: quantityOf(column.label),
    column: nameOf(column),
    otherColumns: others.length ? listOf(others) : '',
    warnings,
  };
}
