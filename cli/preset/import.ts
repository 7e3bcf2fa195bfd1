// `bantam preset import`: a measurement, a tuning, or a preset that was exported.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UserError } from '../../codecs/errors.ts';
import type { Derived } from '../../presets/derive.ts';
import type { Preset } from '../../presets/format.ts';
import { isAudio, MAX_AUDIO_BYTES } from '../../presets/import/audio.ts';
import { openImport } from '../../presets/import/open.ts';
import type { Kind, Surroundings } from '../../presets/import/source.ts';
import { MAX_MEASUREMENT_BYTES } from '../../presets/measurement/table.ts';
import { fromTextForm, hasTextForm } from '../../presets/text-form.ts';
import { loadPreset, presetIn, withFile } from './load.ts';
import { amend, cutoffOf, store, storeDerived, type MakeOptions } from './make.ts';

interface ImportOptions extends MakeOptions {
  column?: string;
  sheet?: string;
  kind?: Kind | 'correction';
  onto?: string;
  with?: string[];
}

/** Beside the tuning, and where EasyEffects keeps its impulse responses. */
const LINKED_FOLDERS = ['.', 'irs', '../irs'];

const limitFor = (start: Uint8Array): number => (isAudio(start) ? MAX_AUDIO_BYTES : MAX_MEASUREMENT_BYTES);

/** Every file that is read is added to `inputs`, and taken from `given`. */
function surroundingsOf(source: string, given: string[], inputs: string[]): Surroundings {
  const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();
  return {
    readAudio: async (input) => (await import('../../codecs/node/read.ts')).readAnyAudio(input),
    async findFile(name) {
      const beside = source === '-' ? [] : LINKED_FOLDERS.map((folder) => join(dirname(source), folder, name));
      const path = [...given, ...inputs].find((file) => basename(file) === name) ?? beside.find(isFile) ?? given[0];
      if (path === undefined) return undefined;
      if (given.includes(path)) given.splice(given.indexOf(path), 1);
      inputs.push(path);
      return withFile(path, limitFor, async (bytes) => bytes);
    },
  };
}

export async function importPreset(source: string, options: ImportOptions): Promise<void> {
  const { column, sheet } = options;
  const kind = options.kind === 'correction' ? 'tuning' : options.kind;
  const cutoffHz = cutoffOf(options);
  const onto = options.onto === undefined ? undefined : await loadPreset(options.onto);
  const fileName = source === '-' ? 'Measurement' : basename(source);
  const [given, inputs] = [[...(options.with ?? [])], [source]];
  async function read(bytes: Uint8Array): Promise<Preset | Derived> {
    const preset = await presetIn(bytes, source);
    if (preset) return preset;
    const opened = await openImport(bytes, fileName, surroundingsOf(source, given, inputs));
    const derived = opened.derive({ cutoffHz, column, sheet, kind, onto });
    const hints = (opened.missing ?? []).map((name) => `If you have ${name}, give it with --with`);
    const guess = derived.otherKind ? [`If it is a ${derived.otherKind}, add --kind ${derived.otherKind}`] : [];
    return { ...derived, findings: [...derived.findings, ...guess], warnings: [...derived.warnings, ...hints] };
  }
  const found = await (hasTextForm(source) ? fromTextForm(source) : withFile(source, limitFor, read));
  if (given.length > 0)
    throw new UserError(`--with is for a file that a tuning names, and nothing asks for ${given[0]}`);
  if (!('version' in found)) return storeDerived(found, options, inputs);
  if (column ?? kind ?? sheet ?? onto)
    throw new UserError('--column, --sheet, --kind and --onto are for a measurement or a tuning, and this is a preset');
  await store(amend(found, options, cutoffHz ? { 'speaker.cutoff': cutoffHz } : {}), options, [], inputs);
}
