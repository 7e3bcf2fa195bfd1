// Reading and writing a preset, and the settings that it stands for. docs/presets.md describes the format.
import type { LoudspeakerModel } from '../dsp/loudspeaker/profile.ts';
import type { PlainValue } from '../dsp/parameters/parameter.ts';
import type { Settings } from '../dsp/parameters/settings.ts';
import { findParameter, PARAMETERS } from '../dsp/parameters/table.ts';
import { closedBox } from './closed-box.ts';
import { decodeText } from './decode.ts';
import { PresetError, quote } from './error.ts';
import { COMMENT, lineAt, readJson, startsAsJson, withoutFence, writeJson } from './json.ts';
import { migrate } from './migrate.ts';
import {
  MAX_NAME_LENGTH,
  MAX_POINTS,
  presetSchema,
  SOUND_PARAMETERS,
  type Loudspeaker,
  type Preset,
} from './schema.ts';
import { nearest } from './spelling.ts';
import { boxWithin } from './sweep/drive.ts';

export { PresetError } from './error.ts';
export type { Preset } from './schema.ts';

export const MAX_PRESET_BYTES = 5_000_000;
const MAX_FAULTS_SHOWN = 8;

export function checkPresetSize(input: Uint8Array | string): void {
  if (input.length > MAX_PRESET_BYTES) throw new PresetError('The preset is larger than 5 MB');
}

/** The name that a file gives to a preset that has none. `fileName` is without its folder. */
export const nameFromFile = (fileName: string): string =>
  fileName
    .replace(/\.\w+$/, '')
    .trim()
    .slice(0, MAX_NAME_LENGTH) || 'Untitled';

/** Reads a preset's JSON, or throws a PresetError. `unnamed` is the name of a preset that gives none. */
export function parsePreset(input: Uint8Array | string, unnamed?: string): Preset {
  checkPresetSize(input);
  const { text, doubtAt } = decodeText(input);
  if (!text.trim()) throw new PresetError('The preset is empty');
  if (text.startsWith('VST3'))
    throw new PresetError('This is a .vstpreset: "bantam preset import" makes a preset of it');
  if (!startsAsJson(text) && !COMMENT.test(text))
    throw new PresetError('This is not a preset: a preset is a JSON object, which starts with {');
  if (doubtAt !== undefined)
    throw new PresetError(`Line ${lineAt(text, doubtAt)} has text in an unknown encoding: save it as UTF-8`);
  return toPreset(readJson(withoutFence(text)), unnamed);
}

/** Checks a value that is already parsed, such as the preset within a DAW's state. Throws a PresetError. */
export function toPreset(value: unknown, unnamed = 'Untitled'): Preset {
  const current = migrate(value);
  // The schema would look at every point before it counts them.
  for (const curve of ['response', 'correction', 'drive'] as const) {
    const points = (current as Preset | null)?.loudspeaker?.[curve]?.points;
    if (Array.isArray(points) && points.length > MAX_POINTS)
      throw new PresetError(
        `loudspeaker.${curve}.points has ${points.length} points: it takes 2 to ${MAX_POINTS} points`,
      );
  }
  const result = presetSchema().safeParse(current, { reportInput: true });
  const faults = (result.error?.issues ?? []).map(({ path, input, message }) => {
    const field = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
    const fault = input === undefined ? 'is missing' : `cannot be ${quote(input)}`;
    return `${field.slice(1) || 'A preset'} ${fault}: it takes ${message}`;
  });
  // The value itself goes on, and not the schema's copy, so that unknown fields stay exactly as they were.
  const preset = current as Preset;
  if (result.success) faults.push(...misspeltParameters(preset), ...incompleteDriver(preset));
  if (faults.length === 0) return { ...preset, name: preset.name ?? unnamed };
  const more = faults.length > MAX_FAULTS_SHOWN ? [`and ${faults.length - MAX_FAULTS_SHOWN} more`] : [];
  throw new PresetError([...faults.slice(0, MAX_FAULTS_SHOWN), ...more].join('\n'));
}

/** An unknown id may be a later release's, and is kept. One that is nearly a known id is a slip, and is refused. */
function misspeltParameters({ parameters }: Preset): string[] {
  const ids: string[] = PARAMETERS.map(({ id }) => id);
  return Object.keys(parameters).flatMap((id) => {
    const meant = ids.includes(id) ? undefined : nearest(id, ids);
    return meant ? [`There is no parameter ${quote(id)}: did you mean ${meant}?`] : [];
  });
}

function incompleteDriver({ loudspeaker }: Preset): string[] {
  const { boxLitres, vasLitres } = loudspeaker?.thieleSmall ?? {};
  return boxLitres && !vasLitres ? ['loudspeaker.thieleSmall.vasLitres is missing: boxLitres needs it'] : [];
}

/** What a valid preset holds that will have no effect. Show these to whoever loads it. */
export function warningsOf(preset: Preset): string[] {
  const misplaced = Object.keys(preset).filter((key) => findParameter(key));
  return [
    ...misplaced.map((id) => `${id} has no effect outside "parameters"`),
    ...Object.keys(preset.parameters).flatMap((id) => {
      const parameter = findParameter(id);
      // Version 1 stored the solos, which were nearly always off.
      if (parameter?.role === 'sound' || (parameter && preset.parameters[id] === parameter.default)) return [];
      if (parameter) return [`${id} is no part of a preset, and is ignored`];
      return [`This Bantam has no parameter ${quote(id)}: it is kept, but has no effect`];
    }),
  ];
}

/** The file's text. Fields and parameters have a fixed order, so two files differ only where the presets do. */
export function serialisePreset(preset: Preset): string {
  const { version, name, author, notes, parameters, loudspeaker, ...unknown } = preset;
  const known = SOUND_PARAMETERS.filter(({ id }) => id in parameters).map(({ id }) => [id, parameters[id]]);
  const later = Object.entries(parameters).filter(([id]) => !findParameter(id));
  const ordered = Object.fromEntries([...known, ...later]);
  return writeJson({ version, name, author, notes, parameters: ordered, loudspeaker, ...unknown });
}

/** Every parameter that belongs in a preset: with its value in `given`, or else its default. */
export const soundParameters = (given: Preset['parameters'] = {}): Record<string, PlainValue> =>
  Object.fromEntries(SOUND_PARAMETERS.map(({ id, default: fallback }) => [id, given[id] ?? fallback]));

/** The preset with other values for some parameters. A cutoff or an angle that changes loses its stated origin. */
export function withParameters(given: Preset, changes: Preset['parameters']): Preset {
  const preset = migrate(given) as Preset;
  const before = soundParameters(preset.parameters);
  const after = soundParameters({ ...before, ...changes });
  const changed = { ...preset, parameters: { ...preset.parameters, ...after } };
  if (!preset.loudspeaker) return changed;
  // A host's 0 to 1 does not bring a value back to the last digit.
  const moved = (id: string): boolean => Math.abs(Number(after[id]) / Number(before[id]) - 1) > 1e-5;
  const loudspeaker = { ...preset.loudspeaker };
  if (moved('speaker.cutoff')) delete loudspeaker.cutoff;
  if (moved('speaker.angle')) delete loudspeaker.geometry;
  return { ...changed, loudspeaker };
}

export function settingsOf(preset: Preset): Required<Settings> {
  const { parameters, loudspeaker = {} } = migrate(preset) as Preset;
  return { parameters: soundParameters(parameters), loudspeaker: modelOf(loudspeaker) };
}

function modelOf({ response, correction, drive, thieleSmall }: Loudspeaker): LoudspeakerModel {
  const model = {
    ...(response && { response: response.points }),
    ...(correction && { correction: correction.points }),
  };
  if (drive) return { ...model, box: boxWithin(drive.points) };
  if (!thieleSmall) return model;
  const { resonanceHz, q, fullScaleTravelMm } = closedBox(thieleSmall);
  const fullScaleExcursion =
    fullScaleTravelMm && thieleSmall.xmaxMm ? fullScaleTravelMm / thieleSmall.xmaxMm : undefined;
  return { ...model, box: { resonanceHz, q, fullScaleExcursion } };
}
