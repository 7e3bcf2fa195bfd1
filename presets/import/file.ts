// The import as the library offers it. Its types stand alone, and the readers load only when it is called.
import type { Preset } from '../schema.ts';

export interface ImportOptions {
  /** For a file that does not say what it holds. */
  readonly kind?: 'response' | 'impedance' | 'tuning';
  /** In place of the file's name. */
  readonly name?: string;
  /** In place of the one that is found. */
  readonly cutoffHz?: number;
  /** A table's column, by name or number from 1; or a channel, `left` or `right`. */
  readonly column?: string;
  /** A workbook's sheet, by name or number from 1. */
  readonly sheet?: string;
  /** The preset that takes a tuning. */
  readonly onto?: Preset;
  /** The files that a tuning names, by their names without folders. */
  readonly files?: Readonly<Record<string, Uint8Array>>;
}

export interface ImportResult {
  readonly preset: Preset;
  /** What the file was read as. */
  readonly kind: NonNullable<ImportOptions['kind']>;
  /** What was found and assumed, as sentences for the user. */
  readonly findings: readonly string[];
  /** What was doubtful or could not be carried over. */
  readonly warnings: readonly string[];
}

/** Makes a preset from a measurement or a tuning. Rejects with a PresetError that names the cause. */
export async function importFile(
  contents: Uint8Array | string,
  fileName: string,
  { files = {}, ...choices }: ImportOptions = {},
): Promise<ImportResult> {
  const { openImport } = await import('./open.ts');
  const bytes = typeof contents === 'string' ? new TextEncoder().encode(contents) : new Uint8Array(contents);
  const source = await openImport(bytes, fileName.replace(/.*[\\/]/s, ''), {
    findFile: async (name) => (Object.hasOwn(files, name) ? files[name] : undefined),
  });
  const { preset, kind, findings, warnings } = source.derive(choices);
  return { preset, kind, findings, warnings };
}
