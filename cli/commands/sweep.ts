import { Option, type Command } from 'commander';
import type { SweepOptions } from '../sweep.ts';

export function register(program: Command): void {
  program
    .command('sweep')
    .description('write the test signal that measures a device: play it there, record it, and import the recording')
    .requiredOption('-o, --output <file>', 'a .wav, .aiff or .flac file, or - for standard output')
    .addOption(
      new Option('--channel <side>', 'the loudspeaker that plays').choices(['both', 'left', 'right']).default('both'),
    )
    .option('-f, --force', 'replace a file that exists')
    .action(async (options: SweepOptions) => (await import('../sweep.ts')).writeSweep(options));
}
