// Warnings and errors go to standard error, so that standard output can carry audio or JSON.
import { printable } from '../presets/error.ts';

export const CLEAR_LINE = '\r\x1b[K';

/** Names and tags come from files, so their control characters are removed. */
export function printLine(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export const printWarning = (text: string): void => printLine(`bantam: warning: ${text}`);

/** A message of several lines, such as a preset's list of faults, keeps them. */
export const printError = (text: string): void => `bantam: ${text}`.split('\n').forEach(printLine);

/** Rows as lines, with their columns lined up. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(width(column)))
      .join('  ')
      .trimEnd(),
  );
}
