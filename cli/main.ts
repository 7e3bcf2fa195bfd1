#!/usr/bin/env node
import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { describeError } from '../codecs/node/errors.ts';
import { exactArguments } from '../codecs/node/names.ts';
import * as analyze from './commands/analyze.ts';
import * as install from './commands/install.ts';
import * as listening from './commands/listening.ts';
import * as params from './commands/params.ts';
import * as preset from './commands/preset.ts';
import * as render from './commands/render.ts';
import * as studio from './commands/studio.ts';
import * as sweep from './commands/sweep.ts';
import { printError } from './terminal.ts';

const program = new Command('bantam')
  .description('Makes small loudspeakers sound large.')
  .version(manifest.version)
  .configureOutput({
    outputError: (text) =>
      printError(
        text
          .replace(/^error: /, '')
          .trim()
          .replaceAll('\n', ' '),
      ),
  });

for (const command of [render, analyze, preset, sweep, params, studio, listening, install]) command.register(program);

// A pipe closed early, as by `head`, is not an error. Audio output checks its own writes.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = 1;
});

try {
  await program.parseAsync(exactArguments());
} catch (error) {
  printError(describeError(error));
  process.exitCode = 1;
}
