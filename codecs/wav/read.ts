// RIFF WAVE, its big-endian form RIFX, and RF64 (EBU Tech 3306) and BW64 for more than 4 GB.
import { adpcmCodec } from '../adpcm.ts';
import { hasText } from '../bytes.ts';
import { speakersOfMask } from '../channels.ts';
import { isPlaceholder, readChunks, UNKNOWN_SIZE, type SoundData } from '../chunks.ts';
import { UserError } from '../errors.ts';
import type { Input } from '../input.ts';
import type { Chunk } from '../metadata.ts';
import { readPackets } from '../packets.ts';
import { pcmCodec, type Codec } from '../pcm.ts';
import { checkFormat, type AudioReader } from '../types.ts';
import { readWavMetadata } from './metadata.ts';

const EXTENSIBLE = 0xfffe;

function codecOf(tag: number, bits: number, packetBytes: number, channels: number, bigEndian: boolean): Codec {
  // A sample may have more room than its bits need. Where it is given less, the packet's size is what is wrong.
  const bytes = Math.max(Math.ceil(bits / 8), Math.floor(packetBytes / channels));
  if (tag === 1) return pcmCodec({ kind: bytes === 1 ? 'unsigned' : 'signed', bytes, bigEndian }, channels);
  if (tag === 3) return pcmCodec({ kind: 'float', bytes, bigEndian }, channels);
  if (tag === 6 || tag === 7) return pcmCodec({ kind: tag === 6 ? 'A-law' : 'mu-law', bytes: 1, bigEndian }, channels);
  if (tag === 2 && bits === 4) return adpcmCodec('Microsoft ADPCM', packetBytes, channels);
  if (tag === 17 && bits === 4) return adpcmCodec('IMA ADPCM', packetBytes, channels);
  throw new UserError(
    `it is a WAV file with codec 0x${tag.toString(16)}, which Bantam does not read. Convert it to PCM first.`,
  );
}

/** `riffEnd` is where the file's header says that the file ends. */
function soundBytes(input: Input, size: number, earlier: readonly Chunk[], riffEnd: number): number {
  const ds64 = earlier.find(({ id }) => id === 'ds64')?.body;
  if (ds64 && size === UNKNOWN_SIZE) return Number(ds64.readBigUInt64LE(8)) || Infinity;
  // A recorder that was stopped before it could finish the header leaves a size of zero.
  if (isPlaceholder(size, input) || (size === 0 && (riffEnd <= input.position || riffEnd > (input.size ?? 0))))
    return Infinity;
  // A writer that knows no RF64 lets the size wrap round at 4 GB.
  const beyond = (input.size ?? 0) - input.position - size;
  return size + Math.max(0, Math.floor(beyond / 2 ** 32)) * 2 ** 32;
}

export async function readWav(input: Input): Promise<AudioReader> {
  const header = await input.read(12);
  const bigEndian = hasText(header, 'RIFX');
  const number = (bytes: Buffer, at: number, size: number): number =>
    bigEndian ? bytes.readUIntBE(at, size) : bytes.readUIntLE(at, size);
  const riffEnd = input.position - 4 + number(header, 4, 4);
  const file = await readChunks(input, {
    bigEndian,
    formatId: 'fmt ',
    soundId: 'data',
    locateSound: async (size, earlier): Promise<SoundData> => ({
      start: input.position,
      bytes: soundBytes(input, size, earlier, riffEnd),
    }),
  });

  const field = (at: number, size: number): number => number(file.format, at, size);
  const format = checkFormat({ channels: field(2, 2), rateHz: field(4, 4) });
  // The tag of an extensible file is the first field of its GUID. Some RIFX writers swap only half of that.
  const tag = field(0, 2) === EXTENSIBLE ? field(24, 2) || field(26, 2) : field(0, 2);
  const codec = codecOf(tag, field(14, 2), field(12, 2), format.channels, bigEndian);

  // `fact` is believed only if it ends within the last packet, because it is often wrong.
  const fact = file.chunks.find(({ id, body }) => id === 'fact' && body.length >= 4);
  const stated = fact ? number(fact.body, 0, 4) : 0;
  const believed = stated > 0 && stated > codec.framesIn(file.sound.bytes - codec.packetBytes);
  return {
    ...readPackets(input, format, codec, file, believed ? stated : Infinity),
    speakers: field(0, 2) === EXTENSIBLE ? speakersOfMask(field(20, 4), format.channels) : undefined,
    description: `WAV, ${codec.name}`,
    metadata: readWavMetadata(file.chunks, bigEndian, file.warnings),
  };
}
