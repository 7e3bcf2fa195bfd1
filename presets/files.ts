// Presets and measurements on disk.
import { closeSync, existsSync, mkdirSync, openSync, readSync } from 'node:fs';
import { dirname, parse } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { PresetError, printable } from './error.ts';
import { MAX_PRESET_BYTES, parsePreset, type Preset } from './format.ts';
import { MAX_NAME_LENGTH } from './schema.ts';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file',
  EISDIR: 'This is a folder',
  EACCES: 'Permission is denied',
  ENOSPC: 'The disk is full',
};

/** An error about a file, with the file's name before its cause. Any other error stays as it is. */
export function aboutFile(file: string, error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (!code && !(error instanceof PresetError)) return error;
  return new PresetError(`${printable(file)}: ${REASONS[code ?? ''] ?? message}`, { cause: error });
}

/** Reads no more than the limit, so that a huge file or an endless pipe is refused at once. 0 is standard input. */
export function readLimited(file: string | 0, maxBytes: number): Uint8Array {
  const descriptor = file === 0 ? 0 : openSync(file, 'r');
  try {
    const parts: Buffer[] = [];
    for (let length = 0; length <= maxBytes;) {
      const part = Buffer.allocUnsafe(1 << 16);
      const count = readSync(descriptor, part);
      if (count === 0) return Buffer.concat(parts);
      parts.push(part.subarray(0, count));
      length += count;
    }
    throw new PresetError(`The file is larger than ${maxBytes / 1e6} MB`);
  } finally {
    if (file !== 0) closeSync(descriptor);
  }
}

/** The name that a file gives to a preset that has none. */
export const nameFromFile = (file: string): string => parse(file).name.trim().slice(0, MAX_NAME_LENGTH) || 'Untitled';

export function readPresetFile(file: string): Preset {
  try {
    return parsePreset(readLimited(file, MAX_PRESET_BYTES), nameFromFile(file));
  } catch (error) {
    throw aboutFile(file, error);
  }
}

/** Something is in the way, which the user may choose to replace. */
export class ExistsError extends PresetError {}

/** Writes the whole file or none of it, and makes its folder. */
export function writeWhole(file: string, content: string | Uint8Array, { overwrite = false } = {}): void {
  if (!overwrite && existsSync(file)) throw new ExistsError(`${printable(file)} exists already`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileAtomic.sync(file, Buffer.from(content));
  } catch (error) {
    throw aboutFile(file, error);
  }
}
