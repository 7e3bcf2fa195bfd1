// The user's own presets: one JSON file each, in one folder. A preset goes by the name within it, not by its file's.
import envPaths from 'env-paths';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PresetError, quote } from './error.ts';
import { FACTORY_PRESETS, findFactoryPreset, sameName } from './factory.ts';
import { aboutFile, ExistsError, readPresetFile, writeWhole } from './files.ts';
import { parsePreset, serialisePreset, type Preset } from './format.ts';
import { nearest } from './spelling.ts';

export interface UserPreset {
  readonly file: string;
  readonly preset: Preset;
}

/** A file name has at most 255 bytes, and a character up to 4. */
const MAX_STEM_CHARACTERS = 50;

export const userPresetFolder = (): string =>
  process.env.BANTAM_PRESETS || join(envPaths('bantam', { suffix: '' }).config, 'presets');

/** The presets by name, and a message for each file that cannot be read: one bad file hides no other. */
export function listUserPresets(folder = userPresetFolder()): { presets: UserPreset[]; faults: string[] } {
  const presets: UserPreset[] = [];
  const faults: string[] = [];
  const attempt = (file: string, read: () => void): void => {
    try {
      read();
    } catch (error) {
      faults.push(((error instanceof PresetError ? error : aboutFile(file, error)) as Error).message);
    }
  };
  attempt(folder, () => {
    for (const entry of existsSync(folder) ? readdirSync(folder).sort() : []) {
      const file = join(folder, entry);
      if (!/^[^.].*\.json$/is.test(entry)) continue;
      attempt(file, () => statSync(file).isFile() && presets.push({ file, preset: readPresetFile(file) }));
    }
  });
  return { presets: presets.sort((a, b) => a.preset.name.localeCompare(b.preset.name)), faults };
}

export const findUserPreset = (name: string, folder = userPresetFolder()): UserPreset | undefined =>
  listUserPresets(folder).presets.find(({ preset }) => sameName(preset.name, name));

/** Returns the file. Throws an ExistsError if the user has a preset of this name, unless told to overwrite it. */
export function saveUserPreset(preset: Preset, { overwrite = false, folder = userPresetFolder() } = {}): string {
  const text = serialisePreset(preset);
  // What could not be opened again is never written.
  const { name } = parsePreset(text);
  if (findFactoryPreset(name)) throw new PresetError(`${quote(name)} is a factory preset: choose another name`);
  const existing = findUserPreset(name, folder);
  if (existing && !overwrite) throw new ExistsError(`You have a preset named ${quote(name)} already`);
  const file = existing?.file ?? freeFile(folder, name);
  writeWhole(file, text, { overwrite });
  return file;
}

/** A new file in the folder, named as much like the preset as every platform allows. */
function freeFile(folder: string, name: string): string {
  const words = name
    .normalize()
    .replace(/[^\p{L}\p{M}\p{N}_()+-]+/gu, ' ')
    .replace(/^[ -]+/, '');
  const short = [...words].slice(0, MAX_STEM_CHARACTERS).join('').trim();
  const stem = /^(con|prn|aux|nul|com.|lpt.|)$/i.test(short) ? `${short} preset`.trim() : short;
  for (let copy = 1; ; copy++) {
    const file = join(folder, copy === 1 ? `${stem}.json` : `${stem} ${copy}.json`);
    if (!existsSync(file)) return file;
  }
}

/** A factory preset, one of the user's, or a file, in that order; but an existing path such as a.json or ./a is a file. */
export function resolvePreset(nameOrFile: string, folder = userPresetFolder()): Preset {
  const isPath = /[/\\]|\.json$/i.test(nameOrFile);
  if (isPath && existsSync(nameOrFile)) return readPresetFile(nameOrFile);
  const named = findFactoryPreset(nameOrFile) ?? findUserPreset(nameOrFile, folder)?.preset;
  if (named) return named;
  if (isPath || existsSync(nameOrFile)) return readPresetFile(nameOrFile);
  // The file may be there, but broken or with another name inside.
  const inFolder = join(folder, `${nameOrFile}.json`);
  if (existsSync(inFolder)) return readPresetFile(inFolder);

  const own = listUserPresets(folder).presets.map(({ preset }) => preset.name);
  const meant = nearest(nameOrFile, [...FACTORY_PRESETS.map(({ id }) => id), ...own]);
  const hint = meant ? `did you mean ${quote(meant)}?` : '"bantam preset list" shows the names';
  throw new PresetError(`There is no preset or file ${quote(nameOrFile)}: ${hint}`);
}
