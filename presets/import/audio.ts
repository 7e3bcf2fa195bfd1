// An audio file that is given to the import: it is decoded here, and told apart.
import { Buffer } from 'buffer';
import { UserError } from '../../codecs/errors.ts';
import { noMetadata } from '../../codecs/metadata.ts';
import type { DecodedAudio } from '../../codecs/read.ts';
import { looksLikeAudio, SIGNATURE_BYTES } from '../../codecs/signatures.ts';
import type { AudioReader, Sound } from '../../codecs/types.ts';
import { PresetError } from '../error.ts';
import { chooseChannels } from '../measurement/channels.ts';
import { presetFromResponse } from '../measurement/import.ts';
import { checkImpulse, measuredResponse } from '../measurement/impulse.ts';
import { withNotes } from '../measurement/notes.ts';
import type { Recording } from '../sweep/take.ts';
import { tuningFromImpulse } from '../tuning/impulse.ts';
import { whyATuning } from './impulse-kind.ts';
import type { Choices, Imported, Source, Surroundings } from './source.ts';
import { importTuning } from './tuning.ts';

/** Room for a recording of a few minutes. */
export const MAX_AUDIO_BYTES = 100_000_000;
/** A compressed file may hold far more than its size suggests. */
const MAX_SAMPLES = 2 ** 25;

export { SIGNATURE_BYTES };
/** By the first `SIGNATURE_BYTES`. */
export const isAudio = (bytes: Uint8Array): boolean => looksLikeAudio(Buffer.from(bytes.subarray(0, SIGNATURE_BYTES)));

async function* limited({ blocks, frames = 0, channels, rateHz }: AudioReader): AsyncIterable<Sound> {
  let read = 0;
  for await (const block of blocks) {
    if (channels * Math.max(frames, (read += block[0].length)) > MAX_SAMPLES)
      throw new PresetError(
        `The audio is over ${Math.floor(MAX_SAMPLES / channels / rateHz)} s long, which is too long to import`,
      );
    yield block;
  }
}

function readerOf({ rateHz, channels }: Recording): AudioReader {
  async function* blocks(): AsyncIterable<Sound> {
    yield channels.map((samples) => new Float64Array(samples));
  }
  const format = { rateHz, channels: channels.length, frames: channels[0].length };
  return { ...format, description: 'decoded audio', metadata: noMetadata(), warnings: [], blocks: blocks() };
}

export async function decodeImport(bytes: Uint8Array, surroundings: Surroundings): Promise<DecodedAudio> {
  if (bytes.length > MAX_AUDIO_BYTES)
    throw new PresetError(`The audio file is larger than ${MAX_AUDIO_BYTES / 1e6} MB`);
  const { readAudio, readWhole } = await import('../../codecs/read.ts');
  const { MemoryInput } = await import('../../codecs/input.ts');
  async function readOther(): Promise<AudioReader> {
    if (!surroundings.decodeOther) throw new UserError('it is not a WAV, AIFF or FLAC file');
    return readerOf(await surroundings.decodeOther(bytes));
  }
  try {
    const input = new MemoryInput(bytes);
    const reader = await (surroundings.readAudio?.(input) ?? readAudio(input, readOther));
    return await readWhole({ ...reader, blocks: limited(reader) });
  } catch (error) {
    throw error instanceof UserError ? new PresetError(`The audio cannot be read: ${error.message}`) : error;
  }
}

function deriveFromImpulse(audio: DecodedAudio, fileName: string, choices: Choices): Imported {
  if (choices.kind === 'impedance')
    throw new PresetError('An impulse response is a response or a tuning, not an impedance');
  checkImpulse(audio);
  const warnings = audio.warnings.map((warning) => `The file is faulty: ${warning}`);
  const given = choices.kind ?? (choices.onto ? 'tuning' : undefined);
  const reason = given ? undefined : whyATuning(audio, fileName);
  const options = { ...choices, fileName };
  if (given === 'tuning' || reason) {
    const findings = reason ? [`Assumed: a tuning, since ${reason}`] : [];
    const tuning = withNotes(importTuning(tuningFromImpulse(audio), options), { findings, warnings });
    return { ...tuning, otherKind: reason ? 'response' : undefined };
  }
  const samples = chooseChannels(audio.samples, choices.column);
  const { points, description } = measuredResponse({ rateHz: audio.rateHz, samples });
  const findings = [
    `Read: ${description}`,
    ...(given ? [] : ['Assumed: a measured response, since it rolls off in the bass']),
  ];
  try {
    const response = withNotes(presetFromResponse(points, options), { findings, warnings });
    return { ...response, kind: 'response', otherKind: given ? undefined : 'tuning' };
  } catch (error) {
    if (given || !(error instanceof PresetError)) throw error;
    throw new PresetError(`${error.message}. If it is a correction filter, import it as the kind "tuning"`);
  }
}

export const openAudio = (audio: DecodedAudio, fileName: string): Source => ({
  kinds: ['response', 'tuning'],
  parts: audio.channels > 1 ? 'channels' : undefined,
  derive: (choices) => deriveFromImpulse(audio, fileName, choices),
});
