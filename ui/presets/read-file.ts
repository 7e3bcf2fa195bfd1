import type { Derived } from '../../presets/derive.ts';
import { warningsOf } from '../../presets/format.ts';
import { isAudio, MAX_AUDIO_BYTES, SIGNATURE_BYTES } from '../../presets/import/audio.ts';
import { openImport } from '../../presets/import/open.ts';
import type { Source } from '../../presets/import/source.ts';
import { MAX_MEASUREMENT_BYTES } from '../../presets/measurement/table.ts';
import { recognisePreset } from '../../presets/recognise.ts';
import type { Connection } from '../connection.ts';
import { decodeInBrowser } from './browser-audio.ts';
import { toBase64 } from './transfer.ts';

/** A preset, or a measurement or a tuning, which can be read in several ways. */
export type Opened = Derived | Source;

export async function bytesOf(file: File): Promise<Uint8Array> {
  const limit = isAudio(new Uint8Array(await file.slice(0, SIGNATURE_BYTES).arrayBuffer()))
    ? MAX_AUDIO_BYTES
    : MAX_MEASUREMENT_BYTES;
  if (file.size > limit) throw new Error(`“${file.name}” is too large: the limit for such a file is ${limit / 1e6} MB`);
  return new Uint8Array(await file.arrayBuffer());
}

/** What a file holds. `linked` are the files that the user has chosen for the names in a tuning. */
export async function readFile(file: File, connection: Connection, linked: ReadonlyMap<string, File>): Promise<Opened> {
  const bytes = await bytesOf(file);
  const preset = await recognisePreset(bytes, file.name, (vstPreset, name) =>
    connection.ask({ type: 'fromVstPreset', base64: toBase64(vstPreset), name }),
  );
  const findFile = async (name: string): Promise<Uint8Array | undefined> => {
    const found = linked.get(name);
    return found && bytesOf(found);
  };
  if (!preset) return openImport(bytes, file.name, { findFile, decodeOther: decodeInBrowser });
  const about = [`Preset: ${preset.name}${preset.author ? `, by ${preset.author}` : ''}`, preset.notes ?? ''];
  return { preset, findings: about.filter(Boolean), warnings: warningsOf(preset) };
}
