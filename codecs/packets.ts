import { Buffer } from 'buffer';
import type { Format } from '../dsp/chain/module.ts';
import type { ChunkedFile } from './chunks.ts';
import type { Input } from './input.ts';
import type { Codec } from './pcm.ts';
import { BLOCK_FRAMES, truncationWarning, type AudioReader, type Sound } from './types.ts';

/** The audio of a WAV or AIFF file. `maxFrames` is the true length where the last packet is padded. */
export function readPackets(
  input: Input,
  { rateHz, channels }: Format,
  codec: Codec,
  file: ChunkedFile,
  maxFrames = Infinity,
): Pick<AudioReader, 'rateHz' | 'channels' | 'sampleFormat' | 'frames' | 'warnings' | 'blocks'> {
  const { sound: data, warnings } = file;
  const framesIn = (bytes: number): number => Math.min(bytes === Infinity ? bytes : codec.framesIn(bytes), maxFrames);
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
    if (codec.silenced) warnings.push(`${codec.silenced} of its samples are NaN or infinite, and were read as silence`);
    await file.finish();
  }

  const frames = input.size === undefined ? undefined : present;
  return { rateHz, channels, sampleFormat: codec.sampleFormat, frames, warnings, blocks: blocks() };
}
