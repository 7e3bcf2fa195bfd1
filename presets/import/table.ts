// A table that is given to the import: a response, an impedance, a correction's curve, or a filter in each row.
import { readCurve } from '../measurement/curve.ts';
import { importCurve } from '../measurement/import.ts';
import { withNotes } from '../measurement/notes.ts';
import { readLines, readTable } from '../measurement/table.ts';
import { isFilterTable, readFilterTable } from '../tuning/filter-table.ts';
import { tuningFromCurve } from '../tuning/tuning.ts';
import type { Choices, Imported } from './source.ts';
import { importTuning } from './tuning.ts';

/** AutoEq's results hold the correction in columns beside the measurement. */
const TUNING_COLUMN = /"(equali[sz]ation|correction|\w+_eq)( \(?db\)?)?"/i;

/** Takes a file, or the lines that `readLines` has made of it. Throws a PresetError that names the cause. */
export function importTable(input: Uint8Array | string | string[], options: Choices & { fileName: string }): Imported {
  const lines = Array.isArray(input) ? input : readLines(input);
  if (isFilterTable(lines)) return importTuning(readFilterTable(lines), options);
  const table = readTable(lines);
  const curve = readCurve(table, options.column);
  const kind = options.kind ?? (TUNING_COLUMN.test(curve.column) ? 'tuning' : undefined);
  if (kind !== 'tuning') return importCurve({ curve, preamble: table.preamble }, { ...options, kind });
  return withNotes(importTuning(tuningFromCurve(curve), { ...options, column: undefined }), {
    warnings: curve.warnings,
  });
}
