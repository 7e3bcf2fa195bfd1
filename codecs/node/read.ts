import { hasText } from '../bytes.ts';
import { UserError } from '../errors.ts';
import type { Input } from '../input.ts';
import { mpegFrameAt } from '../lossy/mpeg-frame.ts';
import { readAudio } from '../read.ts';
import type { AudioReader } from '../types.ts';
import { explain } from './errors.ts';
import { openInput } from './input.ts';

/** How far an MP3 file's first frame may lie from its tag. */
const MAX_LEAD_BYTES = 2 ** 16;
const OTHER_FORMATS = [
  ['an MP4 or AAC', 'ftyp', 4],
  ['a CAF', 'caff', 0],
  ['a Wave64', 'riff', 0],
  ['a WebM or Matroska', '\x1aE\xdf\xa3', 0],
  ['a WavPack', 'wvpk', 0],
] as const;

async function readLossy(input: Input, tagged: boolean): Promise<AudioReader> {
  const start = await input.peek(12);
  if (hasText(start, 'OggS')) return (await import('../lossy/ogg.ts')).readOgg(input);
  const other = OTHER_FORMATS.find(([, text, at]) => hasText(start, text, at));
  const lead = other ? Buffer.alloc(0) : await input.peek(MAX_LEAD_BYTES);
  for (let at = 0; at < lead.length; at++) {
    const frame = mpegFrameAt(lead, at, true);
    // Two headers in a row happen by chance in other data, so away from the start it takes three.
    if (!frame || (at > 0 && !tagged && !mpegFrameAt(lead, at + frame.bytes, true))) continue;
    await input.seek(input.position + at);
    return (await import('../lossy/mp3.ts')).readMp3(input, frame);
  }
  throw new UserError(
    `${other ? `it is ${other[0]} file` : 'it is not audio of a known kind'}. Bantam reads WAV, AIFF, FLAC, MP3 and Ogg.`,
  );
}

/** Reads the header of a file in any format that Bantam knows. */
export const readAnyAudio = (input: Input): Promise<AudioReader> => readAudio(input, readLossy);

/**
 * Opens an audio file (`-` is standard input) for as long as `use` takes. `progress` gives the share of it that has been
 * read. Errors speak of the file as "it", and leave it to the caller to name it.
 */
export async function withAudio<T>(
  path: string,
  use: (reader: AudioReader, progress: () => number) => Promise<T>,
): Promise<T> {
  const input = openInput(path);
  try {
    return await use(await readAnyAudio(input), () => Math.min(1, input.position / (input.size ?? Infinity)));
  } catch (error) {
    throw explain(error, 'cannot be read');
  } finally {
    input.close();
  }
}
