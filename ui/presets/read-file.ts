import { decodeText } from '../../presets/decode.ts';
import type { Derived } from '../../presets/derive.ts';
import { MAX_PRESET_BYTES, parsePreset, warningsOf, type Preset } from '../../presets/format.ts';
import { importMeasurement, type ImportOptions } from '../../presets/measurement/import.ts';
import { MAX_MEASUREMENT_BYTES } from '../../presets/measurement/table.ts';
import { MAX_NAME_LENGTH } from '../../presets/schema.ts';
import { fromTextForm, hasTextForm } from '../../presets/text-form.ts';
import type { Connection } from '../connection.ts';
import { toBase64 } from './transfer.ts';

/** A preset in any of its forms; or undefined, if the file is in none of them. */
async function recognise(bytes: Uint8Array, fileName: string, connection: Connection): Promise<Preset | undefined> {
  const name =
    fileName
      .replace(/\.\w+$/, '')
      .trim()
      .slice(0, MAX_NAME_LENGTH) || 'Untitled';
  const { text } = decodeText(bytes);
  if (text.startsWith('VST3')) {
    if (bytes.length > MAX_PRESET_BYTES) throw new Error('The preset is larger than 5 MB');
    return connection.ask({ type: 'fromVstPreset', base64: toBase64(bytes), name });
  }
  if (hasTextForm(text)) return fromTextForm(text);
  return /^\s*\{/.test(text) || /\.json$/i.test(fileName) ? parsePreset(bytes, name) : undefined;
}

export type Imported = { preset: Derived } | { measurement(options: Omit<ImportOptions, 'fileName'>): Derived };

/** What a file holds. A measurement can be read in several ways. */
export async function readFile(file: File, connection: Connection): Promise<Imported> {
  if (file.size > MAX_MEASUREMENT_BYTES) throw new Error('The file is too large to be a preset or a measurement');
  const bytes = new Uint8Array(await file.arrayBuffer());
  const preset = await recognise(bytes, file.name, connection);
  if (!preset) return { measurement: (options) => importMeasurement(bytes, { ...options, fileName: file.name }) };
  const about = [`Preset: ${preset.name}${preset.author ? `, by ${preset.author}` : ''}`, preset.notes ?? ''];
  return { preset: { preset, findings: about.filter(Boolean), warnings: warningsOf(preset) } };
}
