// Messages go to standard error, so that standard output can carry sound or JSON.

/** Names and tags come from files: their control characters must not reach a terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\uFFFD');

export function printLine(text: string): void {
  // On a terminal, first wipe the progress bar if there is one.
  process.stderr.write(
    `${process.stderr.isTTY ? '\r\x1b[K' : ''}${process.env.BANTAM_DEBUG ? text : printable(text)}\n`,
  );
}

export const printWarning = (text: string): void => printLine(`bantam: warning: ${text}`);
export const printError = (text: string): void => printLine(`bantam: ${text}`);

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
