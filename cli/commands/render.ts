import type { Command } from 'commander';
import { Chain } from '../../dsp/chain/chain.ts';
import { Quantiser } from '../audio/quantiser.ts';
import type { SampleFormat } from '../audio/types.ts';
import { readWav } from '../audio/wav/read.ts';
import { writeWav } from '../audio/wav/write.ts';
import { openInput } from '../files/input.ts';
import { openOutput } from '../files/output.ts';
import { processAligned } from '../render/process.ts';
import { addSoundOptions, resolveSettings, type SoundOptions } from '../settings.ts';

export function register(program: Command): void {
  addSoundOptions(program.command('render').description('process audio files').argument('<input>'))
    .requiredOption('-o, --output <path>')
    .option('--format <format>')
    .option('--force')
    .action(
      async (path: string, options: SoundOptions & { output: string; format?: SampleFormat; force?: boolean }) => {
        const reader = await readWav(openInput(path));
        const chain = new Chain(reader, await resolveSettings(options));
        const sampleFormat = options.format ?? reader.sampleFormat ?? 'f32';
        const output = openOutput(options.output, options.force ?? false);
        try {
          const encoder = await writeWav(output, { ...reader, sampleFormat });
          const quantiser = new Quantiser(sampleFormat);
          for await (const block of processAligned(chain, reader.blocks)) await encoder.write(quantiser.run(block));
          await encoder.finish();
          output.commit();
        } finally {
          output.close();
        }
      },
    );
}
