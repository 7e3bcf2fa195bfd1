import { statSync } from 'node:fs';
import { fileIdentity, writeOutput } from '../../codecs/node/output.ts';
import { printable } from '../../presets/error.ts';
import { amount, edgeText, formatText } from '../analysis/text.ts';
import { displayName } from '../files/sources.ts';
import { printError, printLine, printWarning } from '../terminal.ts';
import { auditionIds } from './advice.ts';
import type { Job, Outcome, Result } from './job.ts';
import { plan, type RenderOptions } from './plan.ts';
import { runJobs } from './pool.ts';
import { ProgressBar } from './progress.ts';

function summary({ input, output }: Job, result: Result): string {
  const { sampleFormat, dithered, edgeHz, loudness } = result;
  const parts = [
    `${sampleFormat}${dithered ? ' with dither' : ''}, ${formatText(result)}`,
    ...(edgeHz === undefined ? [] : [`upper edge ${edgeText(edgeHz)}`]),
    ...(loudness ? [`${amount(loudness.lufs, 'LUFS')} at output.gain=${loudness.gainDb.toFixed(2)}`] : []),
  ];
  return `${displayName(input)} -> ${output === '-' ? 'standard output' : output}: ${parts.join('; ')}`;
}

const weightOf = ({ input }: Job): number => 1 + (input !== '-' && fileIdentity(input) ? statSync(input).size : 0);

export async function render(inputs: readonly string[], options: RenderOptions): Promise<void> {
  const { settings, jobs, maxAtOnce } = await plan(inputs, options);
  const audition = auditionIds(settings);
  if (audition.length > 0)
    printWarning(`${audition.join(' and ')}: the output is an audition for listening, not a master`);
  const soundOnStdout = ['-', '/dev/stdout'].includes(options.output);
  function say(text: string): void {
    if (options.quiet) return;
    if (soundOnStdout) printLine(text);
    else console.log(printable(text));
  }

  const outcomes: Outcome[] = [];
  const bar = new ProgressBar(jobs.map(weightOf), !options.quiet);
  await runJobs(jobs, maxAtOnce, {
    progress: (index, share) => bar.set(index, share),
    done(index, outcome) {
      const name = printable(displayName(jobs[index].input));
      outcomes[index] = outcome;
      bar.set(index, 1);
      bar.wipe();
      if ('error' in outcome) return printError(`${name}: ${outcome.error}`);
      say(summary(jobs[index], outcome));
      for (const warning of outcome.warnings) printWarning(`${name}: ${warning}`);
    },
  });
  bar.close();

  const failures = outcomes.filter((outcome) => 'error' in outcome).length;
  if (failures > 0) process.exitCode = 1;
  if (failures > 0 && jobs.length > 1) printError(`${failures} of ${jobs.length} files failed`);
  if (options.report !== undefined && failures < jobs.length) {
    const { reportPage } = await import('../report/report.ts');
    await writeOutput(options.report, reportPage(settings, jobs, outcomes), { force: options.force });
    say(`Report: ${options.report}`);
  }
}
