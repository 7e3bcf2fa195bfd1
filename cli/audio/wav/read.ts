import { UserError } from '../../errors.ts';
import type { Input } from '../../files/input.ts';
import { noMetadata } from '../metadata.ts';
import { readPackets } from '../packets.ts';
import { pcmCodec } from '../pcm.ts';
import type { AudioReader } from '../types.ts';

export async function readWav(input: Input): Promise<AudioReader> {
  await input.read(12);
  let fmt: Buffer | undefined;
  for (let head; (head = await input.read(8)).length === 8;) {
    const id = head.toString('latin1', 0, 4);
    const size = head.readUInt32LE(4);
    if (id === 'data' && fmt) {
      const format = { channels: fmt.readUInt16LE(2), rateHz: fmt.readUInt32LE(4) };
      const tag = fmt.readUInt16LE(fmt.readUInt16LE(0) === 0xfffe ? 24 : 0);
      const bytes = fmt.readUInt16LE(12) / format.channels;
      const kind = tag === 3 ? 'float' : bytes === 1 ? 'unsigned' : 'signed';
      const codec = pcmCodec({ kind, bytes, bigEndian: false }, format.channels);
      const packets = readPackets(input, format, codec, { start: input.position, bytes: size });
      return { ...packets, description: `WAV, ${codec.name}`, metadata: noMetadata() };
    }
    const body = await input.read(size + (size % 2));
    if (id === 'fmt ') fmt = body;
  }
  throw new UserError('it holds no sound');
}
