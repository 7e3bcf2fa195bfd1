import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { systemPath } from '../../codecs/node/names.ts';
import { fileIdentity, writeOutput } from '../../codecs/node/output.ts';
import { printable } from '../../presets/error.ts';
import { edgeText, formatText } from '../analysis/text.ts';
import { displayName } from '../files/sources.ts';
import { printError, printLine, printWarning } from '../terminal.ts';
import { auditionIds } from './advice.ts';
import { tuneCompiler } from './compiler.ts';
import type { Job, Loudness, Outcome, Result } from './job.ts';
import { runsInto } from './joins.ts';
import { loudnessText, loudnessWarnings } from './loudness/text.ts';
import { plan, type RenderOptions } from './plan.ts';
import { runAlbum, runJobs, type Listener } from './pool.ts';
import { ProgressBar } from './progress.ts';

function summary({ input, output }: Job, result: Result, loudness: Loudness | undefined): string {
  const { sampleFormat, dithered, edgeHz } = result;
  const parts = [
    `${sampleFormat}${dithered ? ' with dither' : ''}, ${formatText(result)}`,
    ...(edgeHz === undefined ? [] : [`upper edge ${edgeText(edgeHz)}`]),
    ...(loudness ? [loudnessText(loudness)] : []),
  ];
  return `${displayName(input)} -> ${output === '-' ? 'standard output' : output}: ${parts.join('; ')}`;
}

const weightOf = ({ input }: Job): number =>
  1 + (input !== '-' && fileIdentity(input) ? statSync(systemPath(input)).size : 0);

function warnOfJoins(jobs: readonly Job[], results: readonly (Result | undefined)[]): void {
  const joins = jobs.slice(1).flatMap(({ input }, at) => {
    const [before, after, earlier] = [results[at]?.ends, results[at + 1]?.ends, jobs[at].input];
    const gapless = before && after && dirname(earlier) === dirname(input) && runsInto(before, after);
    return gapless ? [`${earlier} runs into ${input}`] : [];
  });
  if (joins.length === 0) return;
  const more = joins.length > 1 ? ` (${joins.length} such joins in all)` : '';
  printWarning(`${joins[0]} without a gap${more}. Rendered apart, they may click at the join: add --album.`);
}

export async function render(inputs: readonly string[], options: RenderOptions): Promise<void> {
  tuneCompiler();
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
  const album = options.album && jobs.length > 1;
  const listener: Listener = {
    progress: (index, share) => bar.set(index, share),
    done(index, outcome) {
      const name = printable(displayName(jobs[index].input));
      outcomes[index] = outcome;
      bar.set(index, 1);
      bar.wipe();
      if ('error' in outcome) return printError(`${name}: ${outcome.error}`);
      const loudness = album ? undefined : outcome.loudness;
      say(summary(jobs[index], outcome, loudness));
      for (const warning of [...outcome.warnings, ...(loudness ? loudnessWarnings(loudness) : [])])
        printWarning(`${name}: ${warning}`);
    },
  };
  await (album ? runAlbum(jobs, listener) : runJobs(jobs, maxAtOnce, listener));
  bar.close();

  const results = outcomes.map((outcome) => ('error' in outcome ? undefined : outcome));
  const albumLoudness = album && results[0]?.loudness;
  if (albumLoudness) {
    say(`Album: ${loudnessText(albumLoudness)}`);
    for (const warning of loudnessWarnings(albumLoudness)) printWarning(`the album: ${warning}`);
  }
  if (!album) warnOfJoins(jobs, results);

  const failures = outcomes.filter((outcome) => 'error' in outcome).length;
  if (failures > 0) process.exitCode = 1;
  if (failures > 0 && jobs.length > 1) printError(`${failures} of ${jobs.length} files failed`);
  if (options.report !== undefined && failures < jobs.length) {
    const { reportPage } = await import('../report/report.ts');
    await writeOutput(options.report, reportPage(settings, jobs, outcomes), { force: options.force });
    say(`Report: ${options.report}`);
  }
}
