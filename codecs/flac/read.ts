import { Buffer } from 'buffer';
import type { Format } from '../../dsp/chain/module.ts';
import { speakersOfMask, USUAL_ORDER } from '../channels.ts';
import { UserError } from '../errors.ts';
import type { Input } from '../input.ts';
import { noMetadata, tagText, tolerating, type Chunk, type Metadata } from '../metadata.ts';
import { readComments, readPicture } from '../tags/vorbis.ts';
import {
  BLOCK_FRAMES,
  checkFormat,
  damageWarning,
  integerFormat,
  truncationWarning,
  type AudioReader,
  type Sound,
} from '../types.ts';
import { BLOCK } from './blocks.ts';
import { decodeFrame, hasSyncCode, MAX_FRAME_LENGTH } from './frame.ts';

/** At least this much is read ahead for each channel: more than it takes in the largest frame. */
const AHEAD_BYTES = 300_000;
const SPARE_BYTES = 4;

interface StreamInfo extends Format {
  readonly bits: number;
  /** 0 if unknown. */
  readonly frames: number;
  readonly frameLength: number;
}

async function* decode(input: Input, info: StreamInfo, warnings: string[]): AsyncGenerator<Sound> {
  const aheadBytes = AHEAD_BYTES * info.channels;
  const window = Buffer.alloc(2 * aheadBytes + SPARE_BYTES);
  const room = Array.from({ length: info.channels }, () => new Float64Array(MAX_FRAME_LENGTH));
  let [at, filled, done] = [0, 0, 0];
  let inputEnded = false;
  /** What stands after the last good frame: a broken frame, or something else such as a tag. */
  let skipped: 'frame' | 'other' | undefined;
  let damagedAt: number | undefined;
  while (at < filled || !inputEnded) {
    if (filled - at < aheadBytes && !inputEnded) {
      const kept = window.copy(window, 0, at, filled);
      [at, filled] = [0, kept + (await input.readInto(window.subarray(kept, -SPARE_BYTES)))];
      inputEnded = filled < 2 * aheadBytes;
      continue;
    }
    const frame = decodeFrame(window.subarray(0, filled + SPARE_BYTES), at, info.bits, room);
    if (!frame || frame.end > filled) {
      skipped ??= hasSyncCode(window, at) ? 'frame' : 'other';
      at = window.indexOf(0xff, at + 1);
      if (at < 0 || at > filled) at = filled;
      continue;
    }
    if (skipped) damagedAt ??= done;
    // Silence takes the place of lost frames, so that what follows stays in time.
    const start = frame.variable ? frame.number : frame.number * info.frameLength;
    while (skipped && done < start && start < info.frames) {
      const gap = Math.min(BLOCK_FRAMES, start - done);
      done += gap;
      yield room.map(() => new Float64Array(gap));
    }
    [at, skipped] = [frame.end, undefined];
    done += frame.sound[0].length;
    yield frame.sound;
  }
  if (damagedAt !== undefined) warnings.push(damageWarning(damagedAt, info.rateHz));
  if (info.frames ? done < info.frames : skipped === 'frame')
    warnings.push(truncationWarning(done, info.frames, info.rateHz));
}

async function readBlocks(input: Input): Promise<Chunk[]> {
  const blocks: Chunk[] = [];
  await input.read(4);
  for (let last = false; !last;) {
    const header = await input.read(4);
    blocks.push({ id: String(header[0] & 127), body: await input.read(header.readUIntBE(1, 3)) });
    last = header[0] >= 128;
  }
  return blocks;
}

function readMetadata(blocks: readonly Chunk[], rateHz: number, warnings: string[]): Metadata {
  const metadata = noMetadata('flac');
  for (const block of blocks) {
    if (block.id === BLOCK.comments)
      tolerating('list of tags', warnings, () => readComments(block.body, rateHz, metadata));
    if (block.id === BLOCK.picture)
      tolerating('picture', warnings, () => metadata.pictures.push(readPicture(block.body)));
    if (block.id === BLOCK.picture || block.id === BLOCK.cueSheet) metadata.chunks.push(block);
  }
  return metadata;
}

export async function readFlac(input: Input): Promise<AudioReader> {
  const blocks = await readBlocks(input);
  const block = blocks.find(({ id, body }) => id === BLOCK.streamInfo && body.length === 34);
  if (!block) throw new UserError('it is damaged or truncated: it has no STREAMINFO block');
  const fields = block.body.readUInt32BE(10);
  const format = checkFormat({ rateHz: fields >>> 12, channels: ((fields >> 9) & 7) + 1 });
  const bits = ((fields >> 4) & 31) + 1;
  const frames = (fields & 15) * 2 ** 32 + block.body.readUInt32BE(14);
  const warnings: string[] = [];
  const metadata = readMetadata(blocks, format.rateHz, warnings);
  const mask = Number(tagText(metadata.tags, 'WAVEFORMATEXTENSIBLE_CHANNEL_MASK'));
  return {
    ...format,
    speakers: mask ? speakersOfMask(mask, format.channels) : USUAL_ORDER[format.channels],
    description: `FLAC, ${bits}-bit`,
    sampleFormat: integerFormat(bits),
    metadata,
    warnings,
    blocks: decode(input, { ...format, bits, frames, frameLength: block.body.readUInt16BE(2) }, warnings),
  };
}
