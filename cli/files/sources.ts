import { readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { UserError } from '../../codecs/errors.ts';

/** The files that count as audio in a folder. A file that is named is known by its contents alone. */
const AUDIO_EXTENSION = /\.(wave?|bwf|rf64|aif[fc]?|flac|mp[23]|og[ga]|opus)$/i;

export interface Source {
  readonly path: string;
  /** Its path within the folder that was named; its own name if it was named itself. */
  readonly name: string;
}

export const displayName = (path: string): string => (path === '-' ? 'standard input' : path);

export function isFolder(path: string): boolean {
  try {
    return path !== '-' && statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Leaves out hidden files, among them the ._ files of macOS, and follows no link to a folder. */
function* walk(root: string, within: string, skipped: string | undefined): Generator<Source> {
  const entries = readdirSync(join(root, within), { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const name = join(within, entry.name);
    const path = join(root, name);
    if (entry.name.startsWith('.') || resolve(path) === skipped) continue;
    if (entry.isDirectory()) yield* walk(root, name, skipped);
    else if (AUDIO_EXTENSION.test(name)) yield { path, name };
  }
}

/** The files named, with each folder replaced by the audio in it and below it, apart from `outputFolder`. */
export function findSources(paths: readonly string[], outputFolder?: string): Source[] {
  if (paths.includes('-') && paths.length > 1) throw new UserError('standard input (-) must be the only input');
  return paths.flatMap((path) => {
    if (!isFolder(path)) return [{ path, name: basename(path) }];
    const found = [...walk(path, '', outputFolder && resolve(outputFolder))];
    if (found.length === 0) throw new UserError(`${path} holds no WAV, AIFF, FLAC, MP3 or Ogg files`);
    return found;
  });
}
