import { explain, UserError } from '../errors.ts';
import { openInput, type Input } from '../files/input.ts';
import { readAiff } from './aiff/read.ts';
import { hasText } from './bytes.ts';
import { mpegFrameAt } from './lossy/mpeg-frame.ts';
import { takeLeadingId3 } from './tags/id3.ts';
import type { AudioReader } from './types.ts';
import { readWav } from './wav/read.ts';

/** How far an MP3 file's first frame may lie from its tag. */
const MAX_LEAD_BYTES = 2 ** 16;
const OTHER_FORMATS = [
  ['an MP4 or AAC', 'ftyp', 4],
  ['a CAF', 'caff', 0],
  ['a Wave64', 'riff', 0],
  ['a WebM or Matroska', '\x1aE\xdf\xa3', 0],
  ['a WavPack', 'wvpk', 0],
] as const;

async function readContainer(input: Input, tagged: boolean): Promise<AudioReader> {
  const start = await input.peek(12);
  const magic = start.toString('latin1');
  if (/^(RIFF|RIFX|RF64|BW64)....WAVE/s.test(magic)) return readWav(input);
  if (/^FORM....AIF[FC]/s.test(magic)) return readAiff(input);
  if (hasText(start, 'fLaC')) return (await import('./flac/read.ts')).readFlac(input);
  if (hasText(start, 'OggS')) return (await import('./lossy/ogg.ts')).readOgg(input);
  if (start.length === 0) throw new UserError(tagged ? 'it holds a tag but no sound' : 'it is empty');

  const other = OTHER_FORMATS.find(([, text, at]) => hasText(start, text, at));
  const lead = other ? Buffer.alloc(0) : await input.peek(MAX_LEAD_BYTES);
  for (let at = 0; at < lead.length; at++) {
    const frame = mpegFrameAt(lead, at, true);
    // Two headers in a row happen by chance in other data, so away from the start it takes three.
    if (!frame || (at > 0 && !tagged && !mpegFrameAt(lead, at + frame.bytes, true))) continue;
    await input.seek(input.position + at);
    return (await import('./lossy/mp3.ts')).readMp3(input, frame);
  }
  throw new UserError(
    `${other ? `it is ${other[0]} file` : 'it is not audio of a known kind'}. Bantam reads WAV, AIFF, FLAC, MP3 and Ogg.`,
  );
}

async function readHeader(input: Input): Promise<AudioReader> {
  try {
    const id3 = await takeLeadingId3(input);
    const reader = await readContainer(input, id3.length > 0);
    reader.metadata.id3.unshift(...id3);
    return reader;
  } catch (error) {
    // The parsers read their fields without first checking lengths, and Buffer does the checking.
    throw error instanceof RangeError ? new UserError('its header is damaged or truncated', { cause: error }) : error;
  }
}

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
    return await use(await readHeader(input), () => Math.min(1, input.position / (input.size ?? Infinity)));
  } catch (error) {
    throw explain(error, 'cannot be read');
  } finally {
    input.close();
  }
}
