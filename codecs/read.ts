// Reading that needs nothing of Node, and so also works in a page. Files and the lossy formats are in node/read.ts.
import { readAiff } from './aiff/read.ts';
import { hasText } from './bytes.ts';
import { withChannels } from './channels.ts';
import { UserError } from './errors.ts';
import { MemoryInput, type Input } from './input.ts';
import { takeLeadingId3 } from './tags/id3.ts';
import type { AudioReader, Sound } from './types.ts';
import { readWav } from './wav/read.ts';

/** Takes whatever is not WAV, AIFF or FLAC. `tagged` says that an ID3 tag came before it. */
type OtherReader = (input: Input, tagged: boolean) => Promise<AudioReader>;

async function readContainer(input: Input, tagged: boolean, readOther: OtherReader): Promise<AudioReader> {
  const start = await input.peek(12);
  const magic = start.toString('latin1');
  if (/^(RIFF|RIFX|RF64|BW64)....WAVE/s.test(magic)) return readWav(input);
  if (/^FORM....AIF[FC]/s.test(magic)) return readAiff(input);
  if (hasText(start, 'fLaC')) return (await import('./flac/read.ts')).readFlac(input);
  if (start.length === 0) throw new UserError(tagged ? 'it holds a tag but no audio' : 'it is empty');
  return readOther(input, tagged);
}

/** Reads the header, and knows the format by its contents. Errors speak of the file as "it". */
export async function readAudio(input: Input, readOther: OtherReader): Promise<AudioReader> {
  try {
    const id3 = await takeLeadingId3(input);
    const reader = await readContainer(input, id3.length > 0, readOther);
    reader.metadata.id3.unshift(...id3);
    return reader;
  } catch (error) {
    // The parsers read their fields without first checking lengths, and Buffer does the checking.
    throw error instanceof RangeError ? new UserError('its header is damaged or truncated', { cause: error }) : error;
  }
}

export interface DecodedAudio extends Omit<AudioReader, 'blocks' | 'frames'> {
  readonly samples: Sound;
}

/** Reads the rest of a file into memory. */
export async function readWhole({ blocks, ...header }: AudioReader): Promise<DecodedAudio> {
  const parts: Sound[] = [];
  for await (const block of blocks) parts.push(block.map((channel) => channel.slice()));
  const frames = parts.reduce((sum, [first]) => sum + first.length, 0);
  const samples = Array.from({ length: header.channels }, () => new Float64Array(frames));
  let at = 0;
  for (const part of parts) {
    part.forEach((channel, index) => samples[index].set(channel, at));
    at += part[0].length;
  }
  return { ...header, samples };
}

/** Decodes the bytes of a WAV, AIFF or FLAC file in mono or stereo. */
export async function decodeAudio(bytes: Uint8Array): Promise<DecodedAudio> {
  const refuse = (): Promise<never> => Promise.reject(new UserError('it is not a WAV, AIFF or FLAC file'));
  return readWhole(withChannels(await readAudio(new MemoryInput(bytes), refuse)));
}
