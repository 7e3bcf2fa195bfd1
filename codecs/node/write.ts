import { extname } from 'node:path';
import { writeAiff } from '../aiff/write.ts';
import type { Container } from '../containers.ts';
import { UserError } from '../errors.ts';
import { Quantiser } from '../quantiser.ts';
import { bitsOf, type Output, type AudioSpec, type Encoder, type SampleFormat, type Sound } from '../types.ts';
import { writeWav } from '../wav/write.ts';
import { openOutput } from './output.ts';

const EXTENSIONS: Readonly<Record<Container, readonly string[]>> = {
  wav: ['.wav', '.wave', '.bwf', '.rf64'],
  aiff: ['.aiff', '.aif', '.aifc'],
  flac: ['.flac'],
};

/** The container that a file's name asks for, if Bantam writes it. */
export const containerNamed = (path: string): Container | undefined =>
  (Object.keys(EXTENSIONS) as Container[]).find((container) =>
    EXTENSIONS[container].includes(extname(path).toLowerCase()),
  );

export const canHold = (container: Container, format: SampleFormat): boolean =>
  container !== 'flac' || bitsOf(format) <= 24;

export function checkSampleFormat(container: Container, format: SampleFormat): void {
  if (!canHold(container, format)) throw new UserError(`FLAC cannot hold ${format}. The nearest is --format s24.`);
}

async function startEncoder(container: Container, output: Output, spec: AudioSpec): Promise<Encoder> {
  if (container === 'flac') return (await import('./flac/write.ts')).writeFlac(output, spec);
  return (container === 'wav' ? writeWav : writeAiff)(output, spec);
}

/** Writes a file whole or not at all; `-` is standard output. The result tells of clipping and dither. */
export async function writeAudio(
  path: string,
  spec: AudioSpec,
  blocks: AsyncIterable<Sound> | Iterable<Sound>,
  { force = false, container = containerNamed(path) ?? 'wav' }: { force?: boolean; container?: Container } = {},
): Promise<Quantiser> {
  checkSampleFormat(container, spec.sampleFormat);
  const quantiser = new Quantiser(spec.sampleFormat);
  const output = openOutput(path, force);
  try {
    const encoder = await startEncoder(container, output, spec);
    for await (const block of blocks) await encoder.write(quantiser.run(block));
    await encoder.finish();
    output.commit();
    return quantiser;
  } finally {
    output.close();
  }
}
