// The file of a listening test: what is compared, and each listener's pairs and answers. See docs/listening.md.
import * as z from 'zod/mini';
import { toDotPath } from 'zod/v4/core';
import { en } from 'zod/locales';
import { decodeText } from '../../presets/decode.ts';
import { aboutFile, readLimited } from '../../presets/files.ts';
import { PresetError, toPreset, type Preset } from '../../presets/format.ts';
import { readJson, writeJson } from '../../presets/json.ts';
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

const index = z.int().check(z.minimum(0));
const trackSchema = z.looseObject({
  name: z.string(),
  /** Of the file's bytes, so that the track is known again under any name. */
  sha256: z.string().check(z.regex(/^[0-9a-f]{64}$/)),
  startSeconds: z.number().check(z.minimum(0)),
  seconds: z.number().check(z.minimum(MIN_PASSAGE_SECONDS), z.maximum(MAX_PASSAGE_SECONDS)),
});
/** `a` and `b` are places in the list of presets. */
const trialSchema = z.looseObject({ track: index, a: index, b: index, preferred: z.optional(z.enum(['a', 'b'])) });
const listenerSchema = z.looseObject({
  id: z.string().check(z.minLength(1)),
  name: z.string(),
  trials: z.array(trialSchema),
});
const resultsSchema = z.looseObject({
  format: z.literal(RESULTS_FORMAT),
  version: z.literal(RESULTS_VERSION),
  title: z.string(),
  tracks: z.array(trackSchema).check(z.minLength(1), z.maxLength(MAX_TRACKS)),
  presets: z.array(z.unknown()).check(z.minLength(MIN_PRESETS), z.maxLength(MAX_PRESETS)),
  listeners: z.array(listenerSchema),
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
  if (format !== RESULTS_FORMAT) throw new PresetError('This is not the file of a listening test');
  if (typeof version === 'number' && version > RESULTS_VERSION) {
    throw new PresetError(
      `The file is from a newer Bantam: it has format version ${version}, and this one reads up to ${RESULTS_VERSION}`,
    );
  }
  return value;
}

export function parseResults(input: Uint8Array | string): Results {
  const parsed = resultsSchema.safeParse(migrate(readJson(decodeText(input).text)), { error: en().localeError });
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new PresetError(`${toDotPath(path)}: ${message}`);
  }
  const results = { ...parsed.data, presets: parsed.data.presets.map((preset) => toPreset(preset)) };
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
