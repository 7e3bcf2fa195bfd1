// What a release archive holds on every system.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toVstPreset } from '../../plugin/vstpreset.ts';
import { FACTORY_PRESETS } from '../../presets/factory.ts';
import { serialisePreset } from '../../presets/format.ts';

/** Each factory preset as a file to edit, and as one for a host's own preset browser. */
export function writePresets(folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const { id, preset } of FACTORY_PRESETS) {
    writeFileSync(join(folder, `${id}.json`), serialisePreset(preset));
    writeFileSync(join(folder, `${id}.vstpreset`), toVstPreset(preset));
  }
}

/** Gathers into one file the licences that each step of the build has left beside what it bundled. */
export function writeLicences(release: string): void {
  const files = readdirSync(release, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /LICENCES\.txt$|\.LICENSE$/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
  const texts = new Set(files.map((file) => readFileSync(file, 'utf8')));
  writeFileSync(join(release, 'THIRD-PARTY-LICENCES.txt'), [...texts].join(`\n\n${'='.repeat(80)}\n\n`));
}
