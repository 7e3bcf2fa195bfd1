// The sheets of an .xlsx file as text for the reader of tables. Loaded only for such a file.
import { strFromU8, unzipSync, zipSync, type Unzipped } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import type { Derived } from '../derive.ts';
import { PresetError, quote } from '../error.ts';
import { withNotes } from './notes.ts';

export interface Sheet {
  readonly name: string;
  /** With tabs between the cells. */
  readonly text: string;
}

const MAX_UNPACKED_BYTES = 30_000_000;
/** The library fills in every cell up to the furthest one. */
const MAX_CELLS = 5_000_000;

const tooLarge = (): PresetError => new PresetError('The workbook is too large: save the one sheet as CSV');

function unpack(bytes: Uint8Array): Unzipped {
  let total = 0;
  return unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if (!/\.(xml|rels)$/.test(name)) return false;
      if ((total += originalSize) > MAX_UNPACKED_BYTES) throw tooLarge();
      return true;
    },
  });
}

function cellsSpanned(xml: Uint8Array): number {
  let [columns, rows] = [1, 1];
  for (const [, letters, row] of strFromU8(xml).matchAll(/ r=["']([A-Z]*)(\d+)["']/g)) {
    columns = Math.max(
      columns,
      [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0),
    );
    rows = Math.max(rows, Number(row));
  }
  return columns * rows;
}

function cellText(cell: unknown): string {
  // With an exponent, 1.125 cannot be taken for a thousand and more.
  if (typeof cell === 'number') return /\.\d{3}$/.test(String(cell)) ? cell.toExponential() : String(cell);
  return cell instanceof Date ? 'a date' : String(cell ?? '').replace(/\s+/g, ' ');
}

export async function readWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const files = unpack(bytes);
    if (!files['xl/workbook.xml'])
      throw new PresetError(
        'This is a ZIP archive but no .xlsx workbook: unpack it, or save the sheet as .xlsx or CSV',
      );
    if (Object.values(files).reduce((sum, xml) => sum + cellsSpanned(xml), 0) > MAX_CELLS) throw tooLarge();
    // The library would inflate large parts in a worker, which the editor's page may not start.
    const sheets = await readXlsxFile(new Blob([zipSync(files, { level: 0 })]));
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      text: data.map((row) => row.map(cellText).join('\t')).join('\n'),
    }));
  } catch (error) {
    throw error instanceof PresetError
      ? error
      : new PresetError('The workbook is damaged or cut short', { cause: error });
  }
}

function chooseSheet(sheets: readonly Sheet[], wanted: string): Sheet {
  const chosen =
    sheets.find(({ name }) => name.toLowerCase() === wanted.trim().toLowerCase()) ?? sheets[Number(wanted) - 1];
  if (chosen) return chosen;
  throw new PresetError(
    `There is no sheet ${quote(wanted)}: the workbook has ${sheets.map(({ name }) => quote(name)).join(', ')}`,
  );
}

/** Derives from the sheet that is wanted, or else from the first that can be used. */
export function withSheet<Result extends Derived>(
  sheets: readonly Sheet[],
  wanted: string | undefined,
  derive: (text: string) => Result,
): Result {
  const faults: { length: number; message: string }[] = [];
  for (const sheet of wanted === undefined ? sheets : [chooseSheet(sheets, wanted)]) {
    const others = sheets.filter((other) => other !== sheet && other.text).map(({ name }) => quote(name));
    const findings = [
      `Sheet: ${quote(sheet.name)}${others.length ? `; the workbook also has ${others.join(', ')}` : ''}`,
    ];
    try {
      return withNotes(derive(sheet.text), { findings });
    } catch (error) {
      if (!(error instanceof PresetError)) throw error;
      faults.push({ length: sheet.text.length, message: `Sheet ${quote(sheet.name)}: ${error.message}` });
    }
  }
  // The fullest sheet is the likeliest to be the one that was meant.
  throw new PresetError(faults.sort((a, b) => b.length - a.length)[0]?.message ?? 'The workbook has no sheets');
}
