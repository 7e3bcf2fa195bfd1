import type { Command } from 'commander';
import type { AnalyzeOptions } from '../analysis/analyze.ts';
import { addChannelOptions, addSoundOptions } from '../options.ts';

export function register(program: Command): void {
  const command = program
    .command('analyze')
    .alias('analyse')
    .description("measure loudness, true peak, upper edge, correlation and what the preset's loudspeaker loses")
    .argument('<input...>', 'audio files or folders; - is standard input');
  addChannelOptions(addSoundOptions(command))
    .option('--json', 'print JSON')
    .action(async (inputs: string[], options: AnalyzeOptions) =>
      (await import('../analysis/analyze.ts')).analyze(inputs, options),
    );
}
