// The preset's fields. Every object is open: what this release does not know, it keeps.
import * as z from 'zod/mini';
import type { Parameter, PlainValue } from '../dsp/parameters/parameter.ts';
import { PARAMETERS } from '../dsp/parameters/table.ts';
import { describeRange } from '../dsp/parameters/values.ts';

export const FORMAT_VERSION = 2;
export const MAX_NAME_LENGTH = 200;
export const MAX_POINTS = 2000;

/** The parameters that a preset holds. */
export const SOUND_PARAMETERS: readonly Parameter[] = PARAMETERS.filter(({ role }) => role === 'sound');

export const BASES = ['measured', 'published', 'typical'] as const;

/** Where some figures came from. */
export interface Origin {
  readonly basis?: (typeof BASES)[number];
  readonly source?: string;
}

/** A driver's figures, its box and its amplifier, with the lowest and highest value of each. */
export const DRIVER_FIGURES = {
  fsHz: [5, 5000, 'Hz', 'The resonance: in free air, or in the box if boxLitres is left out.'],
  qts: [0.05, 20, '', 'The total Q at that resonance.'],
  qes: [0.05, 200, '', 'The electrical Q at that resonance.'],
  vasLitres: [0.00001, 5000, 'litres', 'The volume of air that is as stiff as the suspension.'],
  reOhms: [0.1, 1000, 'ohms', "The voice coil's resistance."],
  sdCm2: [0.05, 5000, 'cm²', "The cone's area."],
  xmaxMm: [0.01, 100, 'mm', "The cone's rated travel, one way."],
  boxLitres: [0.00001, 5000, 'litres', 'The volume of the closed box.'],
  fullScaleVolts: [0.01, 500, 'V', "The amplifier's RMS voltage for a full-scale sine."],
} as const;

export type ThieleSmall = { readonly fsHz: number; readonly qts: number } & {
  readonly [Figure in keyof typeof DRIVER_FIGURES]?: number;
};

export interface Curve extends Origin {
  readonly points: readonly (readonly [hz: number, db: number])[];
}

export interface Loudspeaker {
  /** The origin of the parameter `speaker.cutoff`. */
  readonly cutoff?: Origin;
  /** The origin of the parameter `speaker.angle`. */
  readonly geometry?: Origin;
  readonly response?: Curve;
  /** A ready-made tuning, which the correction plays in place of the response's inverse. */
  readonly correction?: Curve;
  /** The highest peak level of a sine, in dBFS, that the device plays cleanly at the volume that was measured. */
  readonly drive?: Curve;
  readonly thieleSmall?: Origin & ThieleSmall;
}

export interface Preset {
  /** Reading gives the current one. A program may still build a preset of version 1. */
  readonly version: 1 | typeof FORMAT_VERSION;
  readonly name: string;
  readonly author?: string;
  readonly notes?: string;
  readonly parameters: Readonly<Record<string, PlainValue>>;
  readonly loudspeaker?: Loudspeaker;
}

// Each `error` below says what the field takes: format.ts makes the sentence.

function between(min: number, max: number, unit: string): z.ZodMiniNumber {
  const error = `a number from ${min} to ${max} ${unit}`.replace(/ (°?)$/, '$1');
  return z.number(error).check(z.gte(min, error), z.lte(max, error));
}

const text = (description: string): z.ZodMiniType => z.optional(z.string('text').check(z.describe(description)));

const fields = (description: string, shape: Record<string, z.ZodMiniType>): z.ZodMiniType =>
  z.looseObject(shape, 'an object').check(z.describe(description));

function parameterSchema(parameter: Parameter): z.ZodMiniType {
  const error = describeRange(parameter);
  const about = z.meta({ description: parameter.help, default: parameter.default });
  if (parameter.kind === 'toggle') return z.boolean(error).check(about);
  if (parameter.kind === 'choice') return z.enum(parameter.choices, error).check(about);
  return between(parameter.min, parameter.max, parameter.unit).check(about);
}

function loudspeakerSchema(): z.ZodMiniType {
  const origin = { basis: z.optional(z.enum(BASES, BASES.join(', '))), source: text('Where the figures came from.') };
  const list = `a list of 2 to ${MAX_POINTS} points in rising order of frequency`;
  const points = z
    .array(z.tuple([between(1, 200000, 'Hz'), between(-200, 60, 'dB')], 'a pair of Hz and dB'), list)
    .check(z.minLength(2, list), z.maxLength(MAX_POINTS, list))
    .check(z.refine((pairs) => pairs.every(([hz], at) => at === 0 || hz > pairs[at - 1][0]), list));
  const figures = Object.entries(DRIVER_FIGURES).map(([key, [min, max, unit, description]]) => {
    const figure = between(min, max, unit).check(z.describe(description));
    return [key, key === 'fsHz' || key === 'qts' ? figure : z.optional(figure)];
  });
  return fields('What is known of the loudspeaker, and from where.', {
    cutoff: z.optional(fields('The origin of the parameter speaker.cutoff.', origin)),
    geometry: z.optional(fields('The origin of the parameter speaker.angle.', origin)),
    response: z.optional(fields('Points of [Hz, dB], with the pass band at 0 dB.', { ...origin, points })),
    correction: z.optional(
      fields("Points of [Hz, dB]: a tuning, played in place of the response's inverse.", { ...origin, points }),
    ),
    drive: z.optional(
      fields('Points of [Hz, dBFS]: the level of a sine at which distortion or compression sets in.', {
        ...origin,
        points,
      }),
    ),
    thieleSmall: z.optional(fields('The driver in its closed box.', { ...origin, ...Object.fromEntries(figures) })),
  });
}

let schema: z.ZodMiniType | undefined;

/**
 * Built at its first use, since a factory preset needs none.
 * @internal
 */
export function presetSchema(): z.ZodMiniType {
  const name = `text of 1 to ${MAX_NAME_LENGTH} characters`;
  return (schema ??= fields('Settings for Bantam, and the loudspeaker that they are for.', {
    version: z.literal(FORMAT_VERSION, `the format's version, ${FORMAT_VERSION}`),
    name: z.optional(z.string(name).check(z.regex(/\S/, name), z.maxLength(MAX_NAME_LENGTH, name))),
    author: text('Who made the preset.'),
    notes: text('Anything that its users should know.'),
    parameters: fields(
      'Plain values by id. A parameter that is left out has its default.',
      Object.fromEntries(SOUND_PARAMETERS.map((parameter) => [parameter.id, z.optional(parameterSchema(parameter))])),
    ),
    loudspeaker: z.optional(loudspeakerSchema()),
  }));
}
