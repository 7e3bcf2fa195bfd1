// From --preset, --set, --spacing and --distance to the chain's settings.
import { didYouMean, UserError } from '../codecs/errors.ts';
import type { Parameter, PlainValue } from '../dsp/parameters/parameter.ts';
import type { Settings } from '../dsp/parameters/settings.ts';
import { findParameter, PARAMETERS } from '../dsp/parameters/table.ts';
import { describeRange, fromText, isValid } from '../dsp/parameters/values.ts';
import { speakerAngleDegrees } from '../dsp/widen/geometry.ts';
import { settingsOf, warningsOf } from '../presets/format.ts';
import type { ChannelOptions, SoundOptions } from './options.ts';
import { loadPreset } from './preset/load.ts';
import { printWarning } from './terminal.ts';

function nearestValue(parameter: Parameter, text: string, value: PlainValue | undefined): string {
  if (parameter.kind !== 'number')
    return ` ${didYouMean(text, parameter.kind === 'choice' ? parameter.choices : ['true', 'false'])}`;
  return typeof value === 'number' ? ` The nearest is ${value < parameter.min ? parameter.min : parameter.max}.` : '';
}

export function parseValue(parameter: Parameter, text: string): PlainValue {
  const value = fromText(parameter, text);
  if (isValid(parameter, value)) return value;
  throw new UserError(
    `${parameter.id} cannot be "${text}": it takes ${describeRange(parameter)}.${nearestValue(parameter, text, value)}`,
  );
}

export function parseChoice<T extends string>(
  flag: string,
  text: string | undefined,
  choices: readonly T[],
): T | undefined {
  const choice = choices.find((known) => known === text?.toLowerCase());
  if (choice || text === undefined) return choice;
  throw new UserError(`${flag} cannot be "${text}": it takes ${choices.join(', ')}. ${didYouMean(text, choices)}`);
}

export function parseChannels({ channels }: ChannelOptions): number | undefined {
  const choice = parseChoice('--channels', channels, ['mono', 'stereo']);
  return choice && (choice === 'mono' ? 1 : 2);
}

/** Reads one `ID=VALUE`. */
export function parseAssignment(assignment: string): [string, PlainValue] {
  const [name, ...rest] = assignment.split('=');
  const id = name.trim();
  const parameter = findParameter(id);
  if (!parameter)
    throw new UserError(
      `there is no parameter "${id}". ${didYouMean(
        id,
        PARAMETERS.map((known) => known.id),
      )}`,
    );
  if (rest.length === 0) throw new UserError(`--set takes ID=VALUE, such as ${id}=${parameter.default}`);
  return [id, parseValue(parameter, rest.join('='))];
}

const METRES: Readonly<Record<string, number>> = { mm: 0.001, cm: 0.01, m: 1, in: 0.0254, ft: 0.3048 };

function parseMetres(flag: string, text: string): number {
  const [, digits = '', unit = ''] = /^(\d*[.,]?\d+)\s*(mm|cm|m|in|ft)$/.exec(text.trim().toLowerCase()) ?? [];
  const metres = Number(digits.replace(',', '.')) * METRES[unit];
  if (metres > 0) return metres;
  throw new UserError(
    `${flag} cannot be "${text}": it takes a length with its unit (mm, cm, m, in or ft), such as 20cm`,
  );
}

function angleFrom({ spacing, distance }: SoundOptions): number {
  if (spacing === undefined || distance === undefined)
    throw new UserError('--spacing and --distance go together: give both');
  const degrees = speakerAngleDegrees(parseMetres('--spacing', spacing), parseMetres('--distance', distance));
  const parameter = findParameter('speaker.angle');
  if (!parameter || isValid(parameter, degrees)) return degrees;
  throw new UserError(
    `loudspeakers ${spacing} apart at ${distance} stand at ${Number(degrees).toFixed(1)}°, but speaker.angle takes ${describeRange(parameter)}`,
  );
}

export type ChosenSettings = Required<Settings> & { readonly presetName: string };

/** The values that --set, --spacing and --distance give. */
export function changesOf(options: SoundOptions): Record<string, PlainValue> {
  const changes = Object.fromEntries((options.set ?? []).map(parseAssignment));
  if (options.spacing !== undefined || options.distance !== undefined) {
    if ('speaker.angle' in changes)
      throw new UserError('give either speaker.angle or --spacing and --distance, not both');
    changes['speaker.angle'] = angleFrom(options);
  }
  return changes;
}

/** The preset with the other options laid over it. */
export async function resolveSettings(options: SoundOptions): Promise<ChosenSettings> {
  const changes = changesOf(options);
  const preset = await loadPreset(options.preset ?? 'default');
  warningsOf(preset).forEach(printWarning);
  const { parameters, loudspeaker } = settingsOf(preset);
  return { parameters: { ...parameters, ...changes }, loudspeaker, presetName: preset.name };
}
