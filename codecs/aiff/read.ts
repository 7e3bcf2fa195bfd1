// Audio IFF 1.3 and AIFF-C.
import { hasText } from '../bytes.ts';
import { isPlaceholder, readChunks, type SoundData } from '../chunks.ts';
import { UserError } from '../errors.ts';
import type { Input } from '../input.ts';
import { readPackets } from '../packets.ts';
import { pcmCodec, type PcmLayout } from '../pcm.ts';
import { checkFormat, type AudioReader } from '../types.ts';
import { readAiffMetadata } from './metadata.ts';

/** How each compression type differs from big-endian integers of the header's size. */
const COMPRESSIONS = new Map<string, Partial<PcmLayout>>([
  ['none', {}],
  ['twos', {}],
  ['sowt', { bigEndian: false }],
  ['raw ', { kind: 'unsigned', bytes: 1 }],
  ['in24', { bytes: 3 }],
  ['in32', { bytes: 4 }],
  ['42ni', { bytes: 3, bigEndian: false }],
  ['23ni', { bytes: 4, bigEndian: false }],
  ['fl32', { kind: 'float', bytes: 4 }],
  ['fl64', { kind: 'float', bytes: 8 }],
  ['alaw', { kind: 'A-law', bytes: 1 }],
  ['ulaw', { kind: 'mu-law', bytes: 1 }],
]);

/** An 80-bit IEEE 754 number. */
const readExtended = (bytes: Buffer, at: number): number =>
  Number(bytes.readBigUInt64BE(at + 2)) * 2 ** (bytes.readUInt16BE(at) - 16383 - 63);

async function locateSound(input: Input, size: number): Promise<SoundData> {
  const unknown = size === 0 || isPlaceholder(size, input);
  const offset = (await input.read(8)).readUInt32BE(0);
  return { start: input.position + offset, bytes: unknown ? Infinity : Math.max(0, size - 8 - offset) };
}

export async function readAiff(input: Input): Promise<AudioReader> {
  const compressed = hasText(await input.read(12), 'AIFC', 8);
  const file = await readChunks(input, {
    bigEndian: true,
    formatId: 'COMM',
    soundId: 'SSND',
    locateSound: (size) => locateSound(input, size),
  });
  const common = file.format;
  const format = checkFormat({ channels: common.readUInt16BE(0), rateHz: Math.round(readExtended(common, 8)) });
  const compression = (compressed && common.toString('latin1', 18, 22)) || 'NONE';
  const layout = COMPRESSIONS.get(compression.toLowerCase());
  if (!layout)
    throw new UserError(
      `it is an AIFC file with codec ${compression}, which Bantam does not read. Convert it to PCM first.`,
    );
  const codec = pcmCodec(
    { kind: 'signed', bytes: Math.ceil(common.readUInt16BE(6) / 8), bigEndian: true, ...layout },
    format.channels,
  );
  // Where COMM and SSND disagree on the length, SSND holds, as it does in ffmpeg.
  return {
    ...readPackets(input, format, codec, file),
    description: `${compressed ? 'AIFC' : 'AIFF'}, ${codec.name}`,
    metadata: readAiffMetadata(file.chunks, file.warnings),
  };
}
