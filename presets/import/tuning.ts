import { PresetError } from '../error.ts';
import { presetFromTuning } from '../tuning/import.ts';
import type { Tuning } from '../tuning/tuning.ts';
import type { Choices, Imported, Source } from './source.ts';

export function importTuning(tuning: Tuning, options: Choices & { fileName: string }): Imported {
  if (options.kind && options.kind !== 'tuning')
    throw new PresetError(`This is not a measurement but a tuning (${tuning.description})`);
  return { ...presetFromTuning(tuning, options), kind: 'tuning' };
}

/** A file that can be nothing else. */
export const tuningSource = (tuning: Tuning, fileName: string, missing?: readonly string[]): Source => ({
  kinds: ['tuning'],
  parts: tuning.channels.length > 1 ? 'channels' : undefined,
  missing,
  derive: (choices) => importTuning(tuning, { ...choices, fileName }),
});
