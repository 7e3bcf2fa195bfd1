import { Buffer } from 'buffer';
import { pack, u16le, u32le, u64le } from '../bytes.ts';
import { packChunk, UNKNOWN_SIZE } from '../chunks.ts';
import { pcmEncoder } from '../pcm-encoder.ts';
import { bitsOf, isFloat, type Output, type AudioSpec, type Encoder } from '../types.ts';
import { wavChunks } from './metadata.ts';

const chunk = (id: string, ...parts: Buffer[]): Buffer => packChunk({ id, body: pack(...parts) }, false);

/** All that stands before the samples. Past 4 GB it is RF64, whose ds64 chunk takes the place of a JUNK chunk. */
export function wavHeader(spec: AudioSpec, soundBytes: number | undefined): Buffer {
  const { rateHz, channels, sampleFormat, metadata } = spec;
  const float = isFloat(sampleFormat);
  const frameBytes = (channels * bitsOf(sampleFormat)) / 8;
  const bytes = soundBytes ?? 0;
  const format = pack(
    u16le(float ? 3 : 1),
    u16le(channels),
    u32le(rateHz),
    u32le(rateHz * frameBytes),
    u16le(frameBytes),
    u16le(bitsOf(sampleFormat)),
  );
  const chunks = pack(
    float
      ? pack(chunk('fmt ', format, u16le(0)), chunk('fact', u32le(Math.min(bytes / frameBytes, UNKNOWN_SIZE))))
      : chunk('fmt ', format),
    ...(metadata ? wavChunks(metadata) : []).map((kept) => packChunk(kept, false)),
  );
  const mayBeLarge = (spec.frames ?? Infinity) * frameBytes + chunks.length >= 2 ** 31;
  const junk = mayBeLarge ? chunk('JUNK', Buffer.alloc(28)) : Buffer.alloc(0);
  const riffBytes = 12 + junk.length + chunks.length + bytes + (bytes % 2);
  const large = riffBytes >= UNKNOWN_SIZE;
  const size = (value: number): Buffer => u32le(large || soundBytes === undefined ? UNKNOWN_SIZE : value);
  const first = large ? chunk('ds64', u64le(riffBytes), u64le(bytes), u64le(bytes / frameBytes), u32le(0)) : junk;
  return pack(large ? 'RF64' : 'RIFF', size(riffBytes), 'WAVE', first, chunks, 'data', size(bytes));
}

export const writeWav = (output: Output, spec: AudioSpec): Promise<Encoder> =>
  pcmEncoder(output, spec, false, (soundBytes) => wavHeader(spec, soundBytes));
