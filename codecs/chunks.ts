// The chunks of WAV and AIFF files: a name of four letters, a size, a body, and a zero to make the length even.
import { Buffer } from 'buffer';
import { pack, u32be, u32le } from './bytes.ts';
import { UserError } from './errors.ts';
import type { Input } from './input.ts';
import type { Chunk } from './metadata.ts';

/** Metadata is held in memory, up to this much. */
export const MAX_METADATA_BYTES = 64 * 2 ** 20;
/** What a writer that cannot go back puts for a size. */
export const UNKNOWN_SIZE = 0xffffffff;
const PADDING = ['JUNK', 'junk', 'PAD ', 'FLLR'];

/** Where a WAV or AIFF file keeps its audio. */
export interface SoundData {
  readonly start: number;
  /** As the header has it; Infinity for "up to the end". */
  readonly bytes: number;
}

export interface ChunkLayout {
  readonly bigEndian: boolean;
  readonly formatId: string;
  readonly soundId: string;
  /** Called at the start of the sound chunk's body, with the size in its header. */
  locateSound(size: number, earlier: readonly Chunk[]): Promise<SoundData>;
}

export interface ChunkedFile {
  readonly format: Buffer;
  readonly sound: SoundData;
  readonly chunks: Chunk[];
  readonly warnings: string[];
  /** To call after the audio was read. */
  finish(): Promise<void>;
}

/** Whether a size only stands for "up to the end": ffmpeg writes 2^32 - 1, sox and arecord about 2^31. */
export const isPlaceholder = (size: number, input: Input): boolean =>
  (size === UNKNOWN_SIZE || (size >= 0x7f000000 && size <= 2 ** 31)) && !(input.position + size <= (input.size ?? 0));

async function nextHeader(input: Input, bigEndian: boolean): Promise<{ id: string; size: number } | undefined> {
  // Some writers leave out the padding, so it is known by its value and not by the size before it.
  if ((await input.peek(1))[0] === 0) await input.read(1);
  const header = await input.read(8);
  const id = header.toString('latin1', 0, 4);
  if (header.length < 8 || !/^[ -~]{4}$/.test(id)) return undefined;
  return { id, size: bigEndian ? header.readUInt32BE(4) : header.readUInt32LE(4) };
}

/** Reads every chunk but the audio. In a pipe it stops at the audio. */
export async function readChunks(input: Input, layout: ChunkLayout): Promise<ChunkedFile> {
  const chunks: Chunk[] = [];
  const warnings: string[] = [];
  let sound: SoundData | undefined;
  let room = MAX_METADATA_BYTES;
  for (let header; (header = await nextHeader(input, layout.bigEndian));) {
    const { id, size } = header;
    if (id === layout.soundId && !sound) {
      sound = await layout.locateSound(size, chunks);
      if (sound.bytes === Infinity || input.size === undefined) break;
      await input.seek(sound.start + sound.bytes);
    } else if (
      PADDING.includes(id) ||
      id === layout.soundId ||
      size > Math.min(room, (input.size ?? Infinity) - input.position)
    ) {
      if (size > room && input.position + size <= (input.size ?? Infinity))
        warnings.push(`its ${id} chunk is too large to keep`);
      await input.seek(input.position + size);
    } else {
      chunks.push({ id, body: await input.read(size) });
      room -= size;
    }
  }
  const format = chunks.find(({ id }) => id === layout.formatId)?.body;
  if (!format && sound && input.size === undefined)
    throw new UserError('its header follows its audio, so it cannot be read from a pipe');
  if (!format || !sound) {
    throw new UserError(
      `it is damaged or truncated: it has no ${(format ? layout.soundId : layout.formatId).trim()} chunk`,
    );
  }
  async function finish(): Promise<void> {
    if (input.size !== undefined) return;
    if (await nextHeader(input, layout.bigEndian))
      warnings.push('markers and tags that follow the audio are not kept from a pipe');
    // The program that feeds the pipe would fail if it were left unread.
    await input.seek(Infinity);
  }
  return { format, sound, chunks, warnings, finish };
}

export const packChunk = ({ id, body }: Chunk, bigEndian: boolean): Buffer =>
  pack(id, (bigEndian ? u32be : u32le)(body.length), body, Buffer.alloc(body.length % 2));
