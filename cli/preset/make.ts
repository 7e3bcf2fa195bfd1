// The commands that make a preset: save and box, and what they share with import.
import { UserError } from '../../codecs/errors.ts';
import { writeOutput } from '../../codecs/node/output.ts';
import type { PlainValue } from '../../dsp/parameters/parameter.ts';
import { PARAMETERS } from '../../dsp/parameters/table.ts';
import { presetFromDataSheet } from '../../presets/data-sheet.ts';
import { wideningFor, type Derived } from '../../presets/derive.ts';
import { printable } from '../../presets/error.ts';
import { findFactoryPreset } from '../../presets/factory.ts';
import { ExistsError } from '../../presets/files.ts';
import { serialisePreset, toPreset, warningsOf, withParameters, type Preset } from '../../presets/format.ts';
import { saveUserPreset } from '../../presets/library.ts';
import type { ThieleSmall } from '../../presets/schema.ts';
import type { SoundOptions } from '../options.ts';
import { changesOf, parseAssignment } from '../settings.ts';
import { printLine, printWarning } from '../terminal.ts';
import { describeModules } from './describe.ts';
import { loadPreset } from './load.ts';

export interface MakeOptions extends SoundOptions {
  output?: string;
  force?: boolean;
  name?: string;
  author?: string;
  notes?: string;
  cutoff?: string;
}

/** The preset with the options laid over it. */
export function amend(preset: Preset, options: MakeOptions, derived: Record<string, PlainValue> = {}): Preset {
  const changes = { ...derived, ...changesOf(options) };
  if (options.spacing) changes['speaker.angle'] = Number(Number(changes['speaker.angle']).toFixed(1));
  const stray = PARAMETERS.find(({ id, role, default: off }) => role !== 'sound' && (changes[id] ?? off) !== off);
  if (stray) throw new UserError(`${stray.id} is no part of a preset`);
  const changed = Object.keys(changes).length > 0 ? withParameters(preset, changes) : preset;
  const { name = preset.name, author = preset.author, notes = preset.notes, spacing, distance } = options;
  const geometry = { basis: 'measured', source: `${spacing} apart, heard from ${distance}` };
  const loudspeaker = spacing ? { ...changed.loudspeaker, geometry } : changed.loudspeaker;
  return toPreset({ ...changed, name, author, notes, loudspeaker });
}

/** Writes the preset, and then says what went into it. */
export async function store(
  preset: Preset,
  options: MakeOptions,
  report: readonly string[],
  inputs: string[] = [],
): Promise<void> {
  const { output, force } = options;
  if (output && /\.vstpreset$/i.test(output))
    throw new UserError('-o writes JSON. "bantam preset export" makes a .vstpreset.');
  if (output) await writeOutput(output, serialisePreset(preset), { force, inputs });
  const file = output ?? saveToLibrary(preset, force);
  warningsOf(preset).forEach(printWarning);
  if (output === '-') report.forEach(printLine);
  else for (const line of [...report, `Saved "${preset.name}" as ${file}`]) console.log(printable(line));
}

function saveToLibrary(preset: Preset, overwrite = false): string {
  try {
    return saveUserPreset(preset, { overwrite });
  } catch (error) {
    throw error instanceof ExistsError ? new UserError(`${error.message}. Add --force to replace it.`) : error;
  }
}

export async function storeDerived(
  { preset, findings, warnings }: Derived,
  options: MakeOptions,
  inputs?: string[],
): Promise<void> {
  const angle = changesOf(options)['speaker.angle'];
  const amended = amend(preset, options, angle === undefined ? {} : wideningFor(Number(angle)));
  const hint = angle === undefined ? ['For a stereo pair, --spacing and --distance set up the widening.'] : [];
  await store(amended, options, [...findings, '', ...describeModules(amended), ...hint, ''], inputs);
  warnings.forEach(printWarning);
}

export const cutoffOf = ({ cutoff }: MakeOptions): number | undefined =>
  cutoff === undefined ? undefined : Number(parseAssignment(`speaker.cutoff=${cutoff}`)[1]);

export async function save(name: string, options: MakeOptions): Promise<void> {
  const source = options.preset ?? 'default';
  const start = await loadPreset(source);
  // A factory preset's author and notes are not true of what is made from it.
  const own = start === findFactoryPreset(source) ? { ...start, author: undefined, notes: undefined } : start;
  await store(amend(own, { ...options, name }), options, []);
}

const FIGURE_FLAGS = {
  fs: 'fsHz',
  qts: 'qts',
  qes: 'qes',
  vas: 'vasLitres',
  re: 'reOhms',
  sd: 'sdCm2',
  xmax: 'xmaxMm',
  volume: 'boxLitres',
  volts: 'fullScaleVolts',
} as const satisfies Record<string, keyof ThieleSmall>;

type BoxOptions = MakeOptions & { source?: string } & { [Flag in keyof typeof FIGURE_FLAGS]?: string };

export async function box(name: string, options: BoxOptions): Promise<void> {
  const figures = Object.entries(FIGURE_FLAGS).flatMap(([flag, key]) => {
    const text = options[flag as keyof typeof FIGURE_FLAGS];
    if (text === undefined) return [];
    // "1,200" could be either of two numbers, so it is none.
    const value = /^[1-9]\d{0,2},\d{3}$/.test(text) ? NaN : Number(text.replace(',', '.'));
    if (isNaN(value)) throw new UserError(`--${flag} cannot be "${text}": it takes a plain number, such as 1.5`);
    return [[key, value]];
  });
  const driver = Object.fromEntries(figures) as ThieleSmall;
  await storeDerived(
    presetFromDataSheet(driver, { name, source: options.source, cutoffHz: cutoffOf(options) }),
    options,
  );
}
