import { Buffer } from 'buffer';
import { packSamples } from './pcm.ts';
import { bitsOf, type Output, type AudioSpec, type Encoder } from './types.ts';

/**
 * Writes a header and then the samples. `header` gives the same number of bytes for any size of audio, and is asked
 * again at the end if the output can go back.
 */
export async function pcmEncoder(
  output: Output,
  { channels, sampleFormat, frames }: AudioSpec,
  bigEndian: boolean,
  header: (soundBytes: number | undefined) => Buffer,
): Promise<Encoder> {
  await output.write(header(frames === undefined ? undefined : (frames * channels * bitsOf(sampleFormat)) / 8));
  let soundBytes = 0;
  return {
    async write(samples) {
      const bytes = packSamples(samples, sampleFormat, bigEndian);
      soundBytes += bytes.length;
      await output.write(bytes);
    },
    async finish() {
      // After audio of no stated size, a reader would take the padding for a sample.
      if (soundBytes % 2 && (output.patch || frames !== undefined)) await output.write(Buffer.alloc(1));
      output.patch?.(header(soundBytes), 0);
    },
  };
}
