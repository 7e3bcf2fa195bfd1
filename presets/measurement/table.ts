// From a file's bytes to named columns of numbers.
import { decodeText } from '../decode.ts';
import { PresetError, quote } from '../error.ts';
import { dataCells, decideSeparator, isDataRow, type Separator } from './cells.ts';
import { readLabels } from './header.ts';
import { decideDecimalMark, isBlank, isNumber, readNumber } from './numbers.ts';

export const MAX_MEASUREMENT_BYTES = 20_000_000;
export const MIN_ROWS = 5;
const MAX_LINES = 600_000;
const MAX_LINE_LENGTH = 20_000;

export interface Column {
  /** Counted from 1, as the user does. */
  readonly number: number;
  readonly label: string;
  /** One for each row; NaN where there is none. */
  readonly values: readonly number[];
  /** The cells that hold something else than a number. */
  readonly unread: readonly { readonly line: number; readonly cell: string }[];
}

export interface Table {
  /** The text above the numbers. */
  readonly preamble: string;
  /** Only those that hold numbers. */
  readonly columns: readonly Column[];
  /** The line of each row. */
  readonly lines: readonly number[];
  /** The rows that follow a line of text, and so may begin another curve. */
  readonly restarts: readonly number[];
}

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  readonly afterText: boolean;
}

export function checkMeasurementSize(input: Uint8Array | string): void {
  if (input.length > MAX_MEASUREMENT_BYTES) {
    throw new PresetError(`The file is larger than ${MAX_MEASUREMENT_BYTES / 1e6} MB: export it with fewer points`);
  }
}

export function readLines(input: Uint8Array | string): string[] {
  checkMeasurementSize(input);
  const { text } = decodeText(input);
  if (!text.trim()) throw new PresetError('The file is empty');
  // A stray zero byte is damage, but several are a program's own format.
  if (text.slice(0, MAX_LINE_LENGTH).split(/\0+/).length > 3) {
    throw new PresetError('The file is not text: export it as text, FRD, ZMA, CSV, .xlsx or WAV');
  }
  const lines = text
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/[\p{Cf}\0]/gu, '')
    .split(/\r?\r?\n|[\r\f\u0085\u2028]/, MAX_LINES + 1);
  if (lines.length > MAX_LINES)
    throw new PresetError(`The file has over ${MAX_LINES} lines: export it with fewer points`);
  return lines;
}

function findRows(lines: readonly string[], separator: Separator): Row[] {
  let rows: Row[] = [];
  let afterText = false;
  lines.forEach((line, at) => {
    const cells = dataCells(line, separator);
    // A row with a missing or mistyped cell is still a row.
    const partial = cells.length === rows.at(-1)?.cells.length && cells.some(isNumber);
    if (isDataRow(cells) || partial || (cells.length > 1 && isNumber(cells[0]) && cells.slice(1).every(isBlank))) {
      rows.push({ line: at + 1, cells, afterText });
      afterText = !isDataRow(cells);
    } else if (/\p{L}/u.test(line)) {
      // A line or two of numbers among the titles are a date, or settings.
      if (rows.length < 3 && (cells.length > 0 || /freq|hz/i.test(line))) rows = [];
      afterText = true;
    }
  });
  return rows;
}

/** Where commas separate the cells, a comma within an unquoted number splits it. */
function mendSplitNumbers(rows: readonly Row[], labels: readonly string[]): readonly Row[] {
  const narrowest = rows.reduce((least, { cells }) => Math.min(least, cells.length), Infinity);
  const wider = rows.filter(({ cells }) => cells.length > narrowest);
  const inThousands = ({ cells }: Row): boolean => /^\d{1,3},\d{3}(\.\d+)?$/.test(`${cells[0]},${cells[1]}`);
  if (wider.length > 0 && wider.every((row) => row.cells.length === narrowest + 1 && inThousands(row))) {
    const join = ([thousands, units, ...rest]: readonly string[]): string[] => [thousands + units, ...rest];
    return rows.map((row) => (row.cells.length > narrowest ? { ...row, cells: join(row.cells) } : row));
  }
  const tooWide = rows.find(({ cells }) => cells.filter(Boolean).length > (labels.length || 3));
  if (tooWide && rows.every(({ cells }) => cells.every((cell) => /^[-+]?\d*$/.test(cell)))) {
    throw new PresetError(
      `Line ${tooWide.line}, ${quote(tooWide.cells.join(','))}, is ambiguous: commas seem to be both the separator and the decimal mark. Export it with tabs, semicolons or decimal points`,
    );
  }
  return rows;
}

/** Takes a file, or the lines that `readLines` has made of it. */
export function readTable(input: Uint8Array | string | string[]): Table {
  const lines = (Array.isArray(input) ? input : readLines(input)).map((line) => line.slice(0, MAX_LINE_LENGTH));
  const separator = decideSeparator(lines);
  const found = findRows(lines, separator);
  const tooFew = `This is not a measurement: it needs at least ${MIN_ROWS} rows, each with a frequency and a level`;
  if (found.length < MIN_ROWS) throw new PresetError(tooFew);

  const above = lines.slice(0, found[0].line - 1);
  const width = found.map(({ cells }) => cells.length).sort((a, b) => a - b)[found.length >> 1];
  const labels = readLabels(above, separator, width);
  const rows = separator === ',' ? mendSplitNumbers(found, labels) : found;
  const mark = decideDecimalMark(rows.map(({ cells }) => cells));
  const columns = Array.from({ length: width }, (_, at): Column => {
    const values = rows.map(({ cells }) => readNumber(cells[at] ?? '', mark));
    const unread = rows
      .filter(({ cells }, row) => isNaN(values[row]) && !isBlank(cells[at] ?? ''))
      .map(({ line, cells }) => ({ line, cell: cells[at] }));
    return { number: at + 1, label: labels[at] ?? '', values, unread };
  }).filter(({ values }) => values.filter((value) => !isNaN(value)).length >= MIN_ROWS);
  if (columns.length < 2) throw new PresetError(tooFew);
  return {
    preamble: above.join('\n'),
    columns,
    lines: rows.map(({ line }) => line),
    restarts: rows.flatMap(({ afterText }, row) => (afterText && row > 0 ? [row] : [])),
  };
}
