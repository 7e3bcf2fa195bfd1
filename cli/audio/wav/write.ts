import type { Output } from '../../files/output.ts';
import { packSamples } from '../pcm.ts';
import { bitsOf, isFloat, type AudioSpec, type Encoder } from '../types.ts';

export async function writeWav(output: Output, { rateHz, channels, sampleFormat }: AudioSpec): Promise<Encoder> {
  const header = Buffer.alloc(44);
  const frameBytes = (channels * bitsOf(sampleFormat)) / 8;
  header.write('RIFF....WAVEfmt \x10');
  header.writeUInt16LE(isFloat(sampleFormat) ? 3 : 1, 20);
  header.writeUInt16LE(channels, 22);
  header.writeUInt32LE(rateHz, 24);
  header.writeUInt32LE(rateHz * frameBytes, 28);
  header.writeUInt16LE(frameBytes, 32);
  header.writeUInt16LE(bitsOf(sampleFormat), 34);
  header.write('data', 36);
  await output.write(header);
  let size = 0;
  return {
    async write(samples) {
      const bytes = packSamples(samples, sampleFormat, false);
      size += bytes.length;
      await output.write(bytes);
    },
    async finish() {
      header.writeUInt32LE(size + 36, 4);
      header.writeUInt32LE(size, 40);
      output.patch?.(header, 0);
    },
  };
}
