import type { Format } from '../../dsp/chain/module.ts';
import type { Input } from '../files/input.ts';
import type { Codec } from './pcm.ts';
import { BLOCK_FRAMES, truncationWarning, type AudioReader, type Sound } from './types.ts';

/** Where a WAV or AIFF file keeps its sound. */
export interface SoundData {
  readonly start: number;
  /** As the header has it; Infinity for "up to the end". */
  readonly bytes: number;
  /** The true length, where the last packet is padded. */
  readonly frames?: number;
}

export function readPackets(
  input: Input,
  { rateHz, channels }: Format,
  codec: Codec,
  data: SoundData,
): Pick<AudioReader, 'rateHz' | 'channels' | 'sampleFormat' | 'frames' | 'warnings' | 'blocks'> {
  const warnings: string[] = [];
  const framesIn = (bytes: number): number =>
    Math.min(bytes === Infinity ? bytes : codec.framesIn(bytes), data.frames ?? Infinity);
  const promised = framesIn(data.bytes);
  const present = framesIn(Math.max(0, Math.min(data.bytes, (input.size ?? Infinity) - data.start)));

  async function* blocks(): AsyncGenerator<Sound> {
    const blockBytes = Math.ceil(BLOCK_FRAMES / codec.framesIn(codec.packetBytes)) * codec.packetBytes;
    const bytes = Buffer.alloc(blockBytes);
    const room = Array.from({ length: channels }, () => new Float64Array(codec.framesIn(blockBytes)));
    let done = 0;
    await input.seek(data.start);
    while (done < present) {
      const count = await input.readInto(
        bytes.subarray(0, Math.min(blockBytes, data.start + data.bytes - input.position)),
      );
      const frames = Math.min(codec.framesIn(count), present - done);
      if (frames === 0) break;
      const sound = room.map((channel) => channel.subarray(0, frames));
      codec.decode(bytes.subarray(0, count), sound);
      done += frames;
      yield sound;
    }
    if (done < promised && promised < Infinity) warnings.push(truncationWarning(done, promised, rateHz));
  }

  const frames = present < Infinity ? present : undefined;
  return { rateHz, channels, sampleFormat: codec.sampleFormat, frames, warnings, blocks: blocks() };
}
