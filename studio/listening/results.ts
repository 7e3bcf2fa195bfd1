// The file of a listening test: what is compared, and each listener's pairs and answers. See docs/listening.md.
import * as z from 'zod/mini';
import { toDotPath } from 'zod/v4/core';
import { decodeText } from '../../presets/decode.ts';
import { quote } from '../../presets/error.ts';
import { aboutFile, readLimited } from '../../presets/files.ts';
import { PresetError, toPreset, type Preset } from '../../presets/format.ts';
import { lineAt, readJson, startsAsJson, writeJson } from '../../presets/json.ts';
import {
  MAX_PASSAGE_SECONDS,
  MAX_PRESETS,
  MAX_TRACKS,
  MIN_PASSAGE_SECONDS,
  MIN_PRESETS,
} from '../../protocol/studio.ts';

export const RESULTS_FORMAT = 'bantam-listening';
export const RESULTS_VERSION = 1;
export const MAX_RESULTS_BYTES = 50_000_000;

const FOREIGN = 'This is not the file of a listening test';

// Each text says what its field takes: parseResults makes the sentence.
const PLACE = 'a whole number from 0 up';
const HASH = '64 hexadecimal digits';
const START = 'seconds from 0 up';
const LENGTH = `${MIN_PASSAGE_SECONDS} to ${MAX_PASSAGE_SECONDS} seconds`;
const TRACKS = `a list of 1 to ${MAX_TRACKS} tracks`;
const PRESETS = `a list of ${MIN_PRESETS} to ${MAX_PRESETS} presets`;

const text = z.string('text');
const index = z.int(PLACE).check(z.minimum(0, PLACE));
const trackSchema = z.looseObject(
  {
    name: text,
    /** Of the file's bytes, so that the track is known again under any name. */
    sha256: z.string(HASH).check(z.regex(/^[0-9a-f]{64}$/, HASH)),
    startSeconds: z.number(START).check(z.minimum(0, START)),
    seconds: z.number(LENGTH).check(z.minimum(MIN_PASSAGE_SECONDS, LENGTH), z.maximum(MAX_PASSAGE_SECONDS, LENGTH)),
  },
  'an object',
);
/** `a` and `b` are places in the list of presets. */
const trialSchema = z.looseObject(
  { track: index, a: index, b: index, preferred: z.optional(z.enum(['a', 'b'], '"a" or "b"')) },
  'an object',
);
const listenerSchema = z.looseObject(
  {
    id: text.check(z.minLength(1, 'text that is not empty')),
    name: text,
    trials: z.array(trialSchema, 'a list'),
  },
  'an object',
);
const resultsSchema = z.looseObject({
  format: z.literal(RESULTS_FORMAT),
  version: z.literal(RESULTS_VERSION, `the format's version, ${RESULTS_VERSION}`),
  title: text,
  tracks: z.array(trackSchema, TRACKS).check(z.minLength(1, TRACKS), z.maxLength(MAX_TRACKS, TRACKS)),
  presets: z.array(z.unknown(), PRESETS).check(z.minLength(MIN_PRESETS, PRESETS), z.maxLength(MAX_PRESETS, PRESETS)),
  listeners: z.array(listenerSchema, 'a list'),
});

export type Track = z.infer<typeof trackSchema>;
export type Trial = z.infer<typeof trialSchema>;
export type Listener = z.infer<typeof listenerSchema>;

export interface Results {
  readonly format: typeof RESULTS_FORMAT;
  readonly version: typeof RESULTS_VERSION;
  readonly title: string;
  readonly tracks: Track[];
  readonly presets: Preset[];
  readonly listeners: Listener[];
}

export const answeredCount = ({ trials }: Listener): number => trials.filter(({ preferred }) => preferred).length;
export const isFinished = (listener: Listener): boolean => answeredCount(listener) === listener.trials.length;

/** Every pair of presets on every track (Larsen and Aarts 2002, equation 4), each with the lower place first. */
export function allPairs({ tracks, presets }: Pick<Results, 'tracks' | 'presets'>): Trial[] {
  return tracks.flatMap((_, track) => presets.flatMap((_, b) => presets.slice(0, b).map((_, a) => ({ track, a, b }))));
}

/** The same for a trial in either order. */
export const pairKey = ({ track, a, b }: Trial): string => `${track} ${Math.min(a, b)} ${Math.max(a, b)}`;

/** The one place where an older version of the format becomes the current one. So far there is only version 1. */
function migrate(value: unknown): unknown {
  const { format, version } = (value ?? {}) as { format?: unknown; version?: unknown };
  if (format !== RESULTS_FORMAT) throw new PresetError(FOREIGN);
  if (typeof version === 'number' && version > RESULTS_VERSION) {
    throw new PresetError(
      `The file is from a newer Bantam: it has format version ${version}, and this one reads up to ${RESULTS_VERSION}`,
    );
  }
  return value;
}

function readDocument(input: Uint8Array | string): unknown {
  const { text, doubtAt } = decodeText(input);
  if (!text.trim()) throw new PresetError('The file is empty');
  if (!startsAsJson(text)) throw new PresetError(FOREIGN);
  if (doubtAt !== undefined)
    throw new PresetError(`Line ${lineAt(text, doubtAt)} has text in an unknown encoding: save it as UTF-8`);
  return readJson(text);
}

function presetAt(value: unknown, at: number): Preset {
  try {
    return toPreset(value);
  } catch (error) {
    throw error instanceof PresetError ? new PresetError(`presets[${at}]: ${error.message}`) : error;
  }
}

export function parseResults(bytes: Uint8Array | string): Results {
  const parsed = resultsSchema.safeParse(migrate(readDocument(bytes)), { reportInput: true });
  if (!parsed.success) {
    const [{ path, input, message }] = parsed.error.issues;
    const wrong = Array.isArray(input) ? `is a list of ${input.length}` : `cannot be ${quote(input)}`;
    throw new PresetError(`${toDotPath(path)} ${input === undefined ? 'is missing' : wrong}: it takes ${message}`);
  }
  const results = { ...parsed.data, presets: parsed.data.presets.map(presetAt) };
  const names = results.presets.map(({ name }) => name);
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice !== undefined) throw new PresetError(`Two presets are named ${JSON.stringify(twice)}`);
  const passages = results.tracks.map(({ sha256, startSeconds, seconds }) => String([sha256, startSeconds, seconds]));
  if (new Set(passages).size < passages.length) throw new PresetError('A passage stands twice among the tracks');
  const everyPair = String(allPairs(results).map(pairKey).sort());
  const odd = results.listeners.find(({ trials }) => String(trials.map(pairKey).sort()) !== everyPair);
  if (odd)
    throw new PresetError(
      `The trials of ${JSON.stringify(odd.name)} are not every pair of presets on every track, once`,
    );
  return results;
}

export function readResults(file: string): Results {
  try {
    return parseResults(readLimited(file, MAX_RESULTS_BYTES));
  } catch (error) {
    throw aboutFile(file, error);
  }
}

export const serialiseResults = (results: Results): string => writeJson(results);
