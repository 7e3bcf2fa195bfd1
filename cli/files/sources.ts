import { closeSync, lstatSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { basename, extname, join, parse, resolve } from 'node:path';
import { UserError } from '../../codecs/errors.ts';
import { nameFromBytes, systemPath } from '../../codecs/node/names.ts';
import { fileIdentity } from '../../codecs/node/output.ts';
import { looksLikeAudio, SIGNATURE_BYTES } from '../../codecs/signatures.ts';
import { AUDIO_EXTENSIONS } from '../../protocol/studio.ts';
import { printWarning } from '../terminal.ts';

/** What usually lies beside audio, and is left out without a warning. */
const COMPANION =
  /\.(txt|md|nfo|log|cue|lrc|srt|vtt|m3u8?|pls|pdf|html?|json|xml|csv|ini|db|md5|sfv|ffp|accurip|jpe?g|png|gif|bmp|webp|tiff?|heic|svg|asd|reapeaks|pkf?|sfk)$/i;

export interface Source {
  readonly path: string;
  /** Its path relative to the input folder, or its base name if it was given directly. */
  readonly name: string;
}

export const displayName = (path: string): string => (path === '-' ? 'standard input' : path);

export function isFolder(path: string): boolean {
  try {
    return path !== '-' && statSync(systemPath(path)).isDirectory();
  } catch {
    return false;
  }
}

/** Made at its first use, which takes some milliseconds. */
let collator: Intl.Collator | undefined;
/** Natural order: 2 comes before 10, and a name comes before the same name with more after it. */
const byName = (a: string, b: string): number =>
  (collator ??= new Intl.Collator('en', { numeric: true })).compare(parse(a).name, parse(b).name) || (a < b ? -1 : 1);

const hasAudioExtension = (path: string): boolean => AUDIO_EXTENSIONS.includes(extname(path).toLowerCase());

function hasAudioSignature(path: string): boolean {
  // Opening a named pipe would wait for its writer.
  if (!fileIdentity(path)) return false;
  try {
    const [descriptor, start] = [openSync(systemPath(path), 'r'), Buffer.alloc(SIGNATURE_BYTES)];
    try {
      return looksLikeAudio(start.subarray(0, readSync(descriptor, start)));
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return false;
  }
}

/** Follows no link to a folder. What it leaves out and may be audio goes into `leftOut`. */
function* walk(root: string, within: string, skipped: string | undefined, leftOut: string[]): Generator<Source> {
  const entries = readdirSync(systemPath(join(root, within)), 'buffer').map(nameFromBytes);
  for (const entry of entries.sort(byName)) {
    const name = join(within, entry);
    const path = join(root, name);
    // macOS puts a ._ file beside each file on a foreign disk.
    if (entry.startsWith('._') || resolve(path) === skipped) continue;
    if (entry.startsWith('.')) {
      if (hasAudioExtension(entry)) leftOut.push(`${path} (hidden)`);
    } else if (lstatSync(systemPath(path)).isDirectory()) yield* walk(root, name, skipped, leftOut);
    else if (isFolder(path)) leftOut.push(`${path} (a link to a folder)`);
    else if (hasAudioExtension(entry)) yield { path, name };
    else if (COMPANION.test(entry)) continue;
    else if (hasAudioSignature(path)) yield { path, name };
    else leftOut.push(`${path} (not audio of a known kind)`);
  }
}

/** The files named, with each folder replaced by the audio in it and below it, apart from `outputFolder`. */
export function findSources(paths: readonly string[], outputFolder?: string): Source[] {
  if (paths.includes('-') && paths.length > 1) throw new UserError('standard input (-) must be the only input');
  return paths.flatMap((path) => {
    if (!isFolder(path)) return [{ path, name: basename(path) }];
    const leftOut: string[] = [];
    const found = [...walk(path, '', outputFolder && resolve(outputFolder), leftOut)];
    for (const each of leftOut) printWarning(`left out ${each}`);
    if (found.length === 0) throw new UserError(`${path} holds no audio files`);
    return found;
  });
}
