// `bantam preset import`: a measurement, recordings of the sweep, a tuning, or a preset that was exported.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UserError } from '../../codecs/errors.ts';
import type { Derived } from '../../presets/derive.ts';
import type { Preset } from '../../presets/format.ts';
import { isAudio, MAX_AUDIO_BYTES } from '../../presets/import/audio.ts';
import { openImport } from '../../presets/import/open.ts';
import { importTakes } from '../../presets/import/recording.ts';
import type { Kind, Source, Surroundings } from '../../presets/import/source.ts';
import { MAX_MEASUREMENT_BYTES } from '../../presets/measurement/table.ts';
import { fromTextForm, hasTextForm } from '../../presets/text-form.ts';
import { loadPreset, presetIn, withFile } from './load.ts';
import { amend, cutoffOf, store, storeDerived, type MakeOptions } from './make.ts';
import { goodTakes, loadCalibration, takeOf } from './recordings.ts';

interface ImportOptions extends MakeOptions {
  column?: string;
  sheet?: string;
  kind?: Kind | 'correction';
  onto?: string;
  with?: string[];
  calibration?: string;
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

export async function importPreset(sources: string[], options: ImportOptions): Promise<void> {
  const { column, sheet } = options;
  const kind = options.kind === 'correction' ? 'tuning' : options.kind;
  const cutoffHz = cutoffOf(options);
  const onto = options.onto === undefined ? undefined : await loadPreset(options.onto);
  const calibration = options.calibration === undefined ? undefined : await loadCalibration(options.calibration);
  const choices = { cutoffHz, column, sheet, kind, onto, calibration };
  const [source] = sources;
  const [given, inputs] = [[...(options.with ?? [])], sources.concat(options.calibration ?? [])];
  const open = (bytes: Uint8Array, path: string): Promise<Source> =>
    openImport(bytes, path === '-' ? 'Measurement' : basename(path), surroundingsOf(path, given, inputs));
  async function read(bytes: Uint8Array): Promise<Preset | Derived> {
    const preset = await presetIn(bytes, source);
    if (preset) return preset;
    const opened = await open(bytes, source);
    const derived = opened.derive(choices);
    const hints = (opened.missing ?? []).map((name) => `If you have ${name}, give it with --with`);
    const guess = derived.otherKind ? [`If it is a ${derived.otherKind}, add --kind ${derived.otherKind}`] : [];
    return { ...derived, findings: [...derived.findings, ...guess], warnings: [...derived.warnings, ...hints] };
  }
  async function find(): Promise<Preset | Derived> {
    if (sources.length === 1) return hasTextForm(source) ? fromTextForm(source) : withFile(source, limitFor, read);
    const takes = await goodTakes(sources, (path) =>
      withFile(path, limitFor, async (bytes) => takeOf(await open(bytes, path), column)),
    );
    return importTakes(takes, choices);
  }
  const found = await find();
  if (given.length > 0)
    throw new UserError(`--with is for a file that a tuning names, and nothing asks for ${given[0]}`);
  if (!('version' in found)) return storeDerived(found, options, inputs);
  if (calibration) throw new UserError('--calibration is for a recording of the sweep, and this is a preset');
  if (column ?? kind ?? sheet ?? onto)
    throw new UserError('--column, --sheet, --kind and --onto are for a measurement or a tuning, and this is a preset');
  await store(amend(found, options, cutoffHz ? { 'speaker.cutoff': cutoffHz } : {}), options, [], inputs);
}
