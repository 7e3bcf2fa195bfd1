import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { UserError } from '../../codecs/errors.ts';
import { describeError } from '../../codecs/node/errors.ts';
import { missingFile } from '../../codecs/node/input.ts';
import { writeOutput } from '../../codecs/node/output.ts';
import type { Results } from '../../studio/listening/results.ts';

interface Options {
  readonly output: string;
  readonly force?: boolean;
}

async function readAll(files: readonly string[]): Promise<Results> {
  const [{ readResults }, { mergeResults }] = await Promise.all([
    import('../../studio/listening/results.ts'),
    import('../../studio/listening/merge.ts'),
  ]);
  const missing = files.find((file) => !existsSync(file));
  if (missing !== undefined) throw new UserError(`${missing}: ${missingFile(missing).message}`);
  return files.map(readResults).reduce((merged, results, at) => {
    try {
      return mergeResults(merged, results);
    } catch (error) {
      throw new UserError(`${files[at]} cannot be joined to ${files[0]}: ${describeError(error)}`);
    }
  });
}

async function write(text: string, inputs: readonly string[], { output, force = false }: Options): Promise<void> {
  await writeOutput(output, text, { force, inputs });
  if (output !== '-') console.log(`Wrote ${output}`);
}

export function register(program: Command): void {
  const listening = program
    .command('listening')
    .description('analyse or join the results of a blind test from the studio');
  listening
    .command('report')
    .description('write one page with the scores, their significance and the listeners compared')
    .argument('<file...>', 'results of one test')
    .option('-o, --output <file>', 'the page', 'listening-report.html')
    .option('-f, --force', 'replace the output if it exists')
    .action(async (files: string[], options: Options) => {
      const { listeningReport } = await import('../../studio/listening/report.ts');
      await write(listeningReport(await readAll(files)), files, options);
    });
  listening
    .command('merge')
    .description('join the results of one test into one file')
    .argument('<file...>', 'results of one test')
    .requiredOption('-o, --output <file>', 'the joined results')
    .option('-f, --force', 'replace the output if it exists')
    .action(async (files: string[], options: Options) => {
      const { serialiseResults } = await import('../../studio/listening/results.ts');
      await write(serialiseResults(await readAll(files)), files, options);
    });
}
