// A preset in any of its forms: a name, JSON, a .vstpreset or a line of text.
import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { UserError } from '../../codecs/errors.ts';
import type { Input } from '../../codecs/input.ts';
import { openInput } from '../../codecs/node/input.ts';
import { SIGNATURE_BYTES } from '../../codecs/signatures.ts';
import { fromVstPreset } from '../../plugin/vstpreset.ts';
import { aboutFile } from '../../presets/files.ts';
import { MAX_PRESET_BYTES, parsePreset, PresetError, type Preset } from '../../presets/format.ts';
import { resolvePreset } from '../../presets/library.ts';
import { recognisePreset } from '../../presets/recognise.ts';
import { fromTextForm, hasTextForm } from '../../presets/text-form.ts';

/** Runs `use` on the bytes of a file, or of standard input for `-`. Its errors get the file's name. `maxBytes` is given the file's start. */
export async function withFile<T>(
  path: string,
  maxBytes: (start: Uint8Array) => number,
  use: (bytes: Uint8Array) => Promise<T>,
): Promise<T> {
  let input: Input | undefined;
  try {
    input = openInput(path);
    // With one byte too many, the reader refuses the file.
    return await use(await input.read(maxBytes(await input.peek(SIGNATURE_BYTES)) + 1));
  } catch (error) {
    const cause = error instanceof UserError ? new PresetError(error.message) : error;
    throw aboutFile(path === '-' ? 'standard input' : path, cause);
  } finally {
    input?.close();
  }
}

/** Undefined if the bytes are in none of a preset's forms. */
export const presetIn = (bytes: Uint8Array, path: string): Promise<Preset | undefined> =>
  recognisePreset(bytes, path === '-' ? '' : basename(path), fromVstPreset);

export async function loadPreset(source: string): Promise<Preset> {
  if (hasTextForm(source)) return fromTextForm(source);
  const isExport = /\.(vstpreset|txt)$/i.test(source) && existsSync(source) && statSync(source).isFile();
  if (source !== '-' && !isExport) return resolvePreset(source);
  return withFile(
    source,
    () => MAX_PRESET_BYTES,
    async (bytes) => (await presetIn(bytes, source)) ?? parsePreset(bytes),
  );
}
