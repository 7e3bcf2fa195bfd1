// From lines of text to cells.
import Papa from 'papaparse';
import { isBlank, isNumber } from './numbers.ts';

/** Where two of them fit a file equally well, the earlier is right: a comma may also be within a number. */
export const SEPARATORS = ['\t', ';', '|', ' ', ', ', ','] as const;
export type Separator = (typeof SEPARATORS)[number];

const SAMPLED_LINES = 300;

export function splitCells(line: string, separator: Separator): string[] {
  // A spreadsheet that took a whole line for one cell saves it in quotes.
  let text = /^"[^"]*"$/.test(line) ? line.slice(1, -1) : line;
  // A unit stays with the number or the name before it.
  if (separator === ' ')
    text = text
      .trim()
      .replace(/\s+/g, '\t')
      .replace(/\t(?=[[(][^\d]|(?:k?hz|db|ohms?)(?:\t|$))/gi, ' ');
  const delimiter = separator === ' ' ? '\t' : separator;
  const cells = text.includes('"') ? (Papa.parse<string[]>(text, { delimiter }).data[0] ?? []) : text.split(delimiter);
  return cells.map((cell) => cell.trim().replace(/^(["'])(.*)\1$/, '$2'));
}

/** The cells of a line that may hold data: none for a comment, and none from a remark at its end. */
export function dataCells(line: string, separator: Separator): string[] {
  if (/^[\s"]*([*#%!]|\/\/)/.test(line) || (separator !== ';' && /^\s*;/.test(line))) return [];
  return splitCells(line.split(/ (?:#|\/\/) /, 1)[0], separator);
}

export const isDataRow = (cells: readonly string[]): boolean =>
  cells.findIndex(isNumber) !== cells.findLastIndex(isNumber);

/** The separator that gives the most rows of numbers. A row with other text in it counts for half. */
export function decideSeparator(lines: readonly string[]): Separator {
  const withDigits = lines.filter((line) => /\d/.test(line));
  const step = Math.ceil(withDigits.length / SAMPLED_LINES);
  const sample = withDigits.filter((_, at) => at % step === 0);
  const scores = SEPARATORS.map((separator) =>
    sample
      .map((line) => dataCells(line, separator))
      .filter(isDataRow)
      .reduce((score, cells) => score + (cells.every((cell) => isNumber(cell) || isBlank(cell)) ? 1 : 0.5), 0),
  );
  // A title that happens to hold two numbers must not tip the balance.
  return SEPARATORS[scores.findIndex((score) => score >= 0.95 * Math.max(...scores) - 0.5)];
}
