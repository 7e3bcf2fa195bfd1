import type { Derived } from '../../presets/derive.ts';
import { warningsOf } from '../../presets/format.ts';
import { importMeasurement, type ImportOptions } from '../../presets/measurement/import.ts';
import { MAX_MEASUREMENT_BYTES } from '../../presets/measurement/table.ts';
import { recognisePreset } from '../../presets/recognise.ts';
import type { Connection } from '../connection.ts';
import { toBase64 } from './transfer.ts';

export type Imported = { preset: Derived } | { measurement(options: Omit<ImportOptions, 'fileName'>): Derived };

/** What a file holds. A measurement can be read in several ways. */
export async function readFile(file: File, connection: Connection): Promise<Imported> {
  if (file.size > MAX_MEASUREMENT_BYTES) throw new Error('The file is too large to be a preset or a measurement');
  const bytes = new Uint8Array(await file.arrayBuffer());
  const preset = await recognisePreset(bytes, file.name, (vstPreset, name) =>
    connection.ask({ type: 'fromVstPreset', base64: toBase64(vstPreset), name }),
  );
  if (!preset) return { measurement: (options) => importMeasurement(bytes, { ...options, fileName: file.name }) };
  const about = [`Preset: ${preset.name}${preset.author ? `, by ${preset.author}` : ''}`, preset.notes ?? ''];
  return { preset: { preset, findings: about.filter(Boolean), warnings: warningsOf(preset) } };
}
