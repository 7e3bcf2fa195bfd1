import { Buffer } from 'buffer';
import { pack, u16be, u32be } from '../bytes.ts';
import { packChunk } from '../chunks.ts';
import { UserError } from '../errors.ts';
import { pcmEncoder } from '../pcm-encoder.ts';
import { bitsOf, isFloat, type Output, type AudioSpec, type Encoder } from '../types.ts';
import { aiffChunks } from './metadata.ts';

const AIFC_VERSION = 0xa2805140;

/** A whole number as an 80-bit IEEE 754 number. */
function extended(value: number): Buffer {
  const zeros = Math.clz32(value);
  return pack(u16be(16383 + 31 - zeros), u32be(value << zeros), u32be(0));
}

/** Floats need AIFF-C; integers go in plain AIFF. */
function aiffHeader({ rateHz, channels, sampleFormat, metadata }: AudioSpec, soundBytes: number): Buffer {
  const bits = bitsOf(sampleFormat);
  const float = isFloat(sampleFormat);
  const common = pack(
    u16be(channels),
    u32be((8 * soundBytes) / (channels * bits)),
    u16be(bits),
    extended(rateHz),
    float ? `fl${bits}\0\0` : '',
  );
  const chunks = pack(
    ...[
      ...(float ? [{ id: 'FVER', body: u32be(AIFC_VERSION) }] : []),
      { id: 'COMM', body: common },
      ...(metadata ? aiffChunks(metadata) : []),
    ].map((chunk) => packChunk(chunk, true)),
  );
  const formBytes = 20 + chunks.length + soundBytes + (soundBytes % 2);
  if (formBytes >= 2 ** 32) throw new UserError('the output passes the 4 GB that AIFF can hold. Write WAV or FLAC.');
  return pack(
    'FORM',
    u32be(formBytes),
    float ? 'AIFC' : 'AIFF',
    chunks,
    'SSND',
    u32be(soundBytes + 8),
    Buffer.alloc(8),
  );
}

export function writeAiff(output: Output, spec: AudioSpec): Promise<Encoder> {
  if (spec.frames === undefined && !output.patch) {
    throw new UserError('AIFF cannot go into a pipe when its length is not known beforehand. Write WAV or FLAC.');
  }
  return pcmEncoder(output, spec, true, (soundBytes) => aiffHeader(spec, soundBytes ?? 0));
}
