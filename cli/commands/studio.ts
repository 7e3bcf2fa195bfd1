import type { Command } from 'commander';
import type { StudioOptions } from '../studio.ts';

export function register(program: Command): void {
  program
    .command('studio')
    .description('open the editor in your browser, with a player and blind listening tests')
    .argument('[file...]', 'audio to play; without any, the demo')
    .option('--preset <name|file>', 'the preset to start from', 'default')
    .option('--results <folder>', 'where listening tests are kept')
    .option('--no-open', 'print the address, and open no browser')
    .action(async (files: string[], options: StudioOptions) => {
      await (await import('../studio.ts')).runStudio(files, options);
    });
}
