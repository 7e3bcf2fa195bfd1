// Presets on disk.
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { PresetError, printable } from './error.ts';
import { MAX_PRESET_BYTES, nameFromFile, parsePreset, type Preset } from './format.ts';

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

/** Reads no more than the limit, so that a huge file is refused at once. */
export function readLimited(file: string, maxBytes: number): Uint8Array {
  const descriptor = openSync(file, 'r');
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
    closeSync(descriptor);
  }
}

export function readPresetFile(file: string): Preset {
  try {
    return parsePreset(readLimited(file, MAX_PRESET_BYTES), nameFromFile(basename(file)));
  } catch (error) {
    throw aboutFile(file, error);
  }
}

/** Something is in the way, which the user may choose to replace. */
export class ExistsError extends PresetError {}

/** Writes the whole file or none of it, and makes its folder. */
export function writeWhole(file: string, content: string | Uint8Array, { overwrite = false } = {}): void {
  if (!overwrite && existsSync(file)) throw new ExistsError(`${printable(file)} exists already`);
  const target = existsSync(file) ? realpathSync(file) : file;
  const temporary = join(dirname(target), `.${crypto.randomUUID()}.tmp`);
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(temporary, content, { flag: 'wx', flush: true });
    renameSync(temporary, target);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw aboutFile(file, error);
  }
}
