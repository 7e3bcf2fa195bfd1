import { hasText } from '../bytes.ts';
import { withChannels } from '../channels.ts';
import { UserError } from '../errors.ts';
import type { Input } from '../input.ts';
import { mpegFrameAt } from '../lossy/mpeg-frame.ts';
import { readAudio } from '../read.ts';
import { foreignContainer, SIGNATURE_BYTES } from '../signatures.ts';
import type { AudioReader, Sound } from '../types.ts';
import { explain } from './errors.ts';
import { openInput } from './input.ts';
import { temporaryCopy } from './temporary-copy.ts';
import { removeTemporary } from './temporary.ts';

/** How far an MP3 file's first frame may lie from its tag. */
const MAX_LEAD_BYTES = 2 ** 16;

async function readMpeg(input: Input, tagged: boolean): Promise<AudioReader> {
  const lead = await input.peek(MAX_LEAD_BYTES);
  for (let at = 0; at < lead.length; at++) {
    const frame = mpegFrameAt(lead, at, true);
    // Two headers in a row happen by chance in other data, so away from the start it takes three.
    if (!frame || (at > 0 && !tagged && !mpegFrameAt(lead, at + frame.bytes, true))) continue;
    await input.seek(input.position + at);
    return (await import('../lossy/mp3.ts')).readMp3(input, frame);
  }
  throw new UserError('it is not audio of a known kind. docs/cli.md lists the formats that Bantam reads.');
}

export interface OpenAudio {
  readonly reader: AudioReader;
  /** The share of the file that has been read. */
  progress(): number;
  close(): void;
}

/** `path` is that of a regular file with the input's bytes, if there is one. Closing also closes the input. */
async function open(
  input: Input,
  path: string | undefined,
  prepare: (reader: AudioReader) => AudioReader,
): Promise<OpenAudio> {
  const closers = [() => input.close()];
  function close(): void {
    while (closers.length > 0) closers.pop()?.();
  }

  async function readOther(_: Input, tagged: boolean): Promise<AudioReader> {
    const start = await input.peek(SIGNATURE_BYTES);
    if (hasText(start, 'OggS')) return (await import('../lossy/ogg.ts')).readOgg(input);
    const container = foreignContainer(start);
    if (!container) return readMpeg(input, tagged);
    // ffmpeg needs a file in which it can seek.
    const seekable = path ?? (await temporaryCopy(input));
    if (path === undefined) closers.push(() => removeTemporary(seekable));
    const { readForeign } = await import('./ffmpeg/read.ts');
    return readForeign({ ...container, path: seekable }, (action) => closers.push(action));
  }

  try {
    const reader = prepare(await readAudio(input, readOther));
    const progress = (): number => Math.min(1, reader.progress?.() ?? input.position / (input.size ?? Infinity));
    return { reader, progress, close };
  } catch (error) {
    close();
    throw explain(error, 'cannot be read');
  }
}

/** Reads the header of bytes in any format that Bantam knows. Reading the blocks, or breaking off, closes it. */
export async function readAnyAudio(input: Input): Promise<AudioReader> {
  const { reader, close } = await open(input, undefined, (asItIs) => asItIs);
  async function* blocks(): AsyncGenerator<Sound> {
    try {
      yield* reader.blocks;
    } finally {
      close();
    }
  }
  return { ...reader, blocks: blocks() };
}

/**
 * Opens an audio file (`-` is standard input), mixed to `channels` if that is given. Errors speak of the file as "it",
 * and leave it to the caller to name it.
 */
export async function openAudio(path: string, channels?: number): Promise<OpenAudio> {
  const input = openInput(path);
  const isFile = path !== '-' && input.size !== undefined;
  return open(input, isFile ? path : undefined, (reader) => withChannels(reader, channels));
}

/** Opens an audio file as `openAudio` does, for as long as `use` takes. */
export async function withAudio<T>(
  path: string,
  use: (reader: AudioReader) => Promise<T>,
  channels?: number,
): Promise<T> {
  const { reader, close } = await openAudio(path, channels);
  try {
    return await use(reader);
  } catch (error) {
    throw explain(error, 'cannot be read');
  } finally {
    close();
  }
}
