// Renders a file, or an album as one programme: read, process, write.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { UserError } from '../../codecs/errors.ts';
import { describeError, explain } from '../../codecs/node/errors.ts';
import { systemPath } from '../../codecs/node/names.ts';
import { checkOutput, fileIdentity } from '../../codecs/node/output.ts';
import { withAudio } from '../../codecs/node/read.ts';
import type { Format } from '../../dsp/chain/module.ts';
import { wantsCarrier } from '../../dsp/pal/carrier.ts';
import { FLAT_PARAMETERS, packSettings } from '../../dsp/parameters/settings.ts';
import { auditionIds } from './advice.ts';
import { fadeEnds } from './fade.ts';
import type { Job, Outcome, Result } from './job.ts';
import { renderToLoudness } from './loudness/render.ts';
import { processAligned } from './process.ts';
import { formatFor, forTrack, Programme, TrackError } from './programme.ts';
import { writeTracks } from './write.ts';

type OnProgress = (share: number) => void;
type OnResult = (result: Result) => void;

function changesAudio(settings: Job['settings']): boolean {
  const { parameters } = settings;
  return (
    parameters['output.gain'] !== 0 ||
    Object.keys(FLAT_PARAMETERS).some((id) => parameters[id]) ||
    auditionIds(settings).length > 0
  );
}

function prepareOutput({ output, makeFolder, force }: Job): void {
  try {
    if (makeFolder) mkdirSync(systemPath(dirname(output)), { recursive: true });
  } catch (error) {
    throw explain(error, `cannot make the folder ${dirname(output)}`);
  }
  checkOutput(output, force);
}

/** Finds what would stop an album part of the way through, before anything is written. */
async function prepare(jobs: readonly Job[]): Promise<void> {
  let format: Format | undefined;
  for (const [index, job] of jobs.entries()) {
    await forTrack(index, async () => {
      if (job.refusal) throw new UserError(job.refusal);
      prepareOutput(job);
      if (jobs.length === 1) return;
      format = await withAudio(job.input, async (reader) => formatFor(job, reader, format), job.channels);
      if (!fileIdentity(job.input)) throw new UserError('it is a pipe, and an album takes only files');
    });
  }
}

function renderPlain(jobs: readonly Job[], onProgress: OnProgress, onResult: OnResult): Promise<void> {
  const [{ settings }] = jobs;
  return Programme.open(jobs, async (programme) => {
    const { format } = programme;
    const source = programme.blocks(onProgress);
    // An idle chain would only cost time, and clamp floats beyond +60 dBFS.
    const changed = changesAudio(settings);
    const processed = changed ? processAligned(format, settings, source) : source;
    const rendered = wantsCarrier(packSettings(settings)) ? fadeEnds(processed, format) : processed;
    for await (const result of writeTracks(jobs, programme, rendered, changed)) onResult(result);
  });
}

async function run(jobs: readonly Job[], onProgress: OnProgress, onResult: OnResult): Promise<void> {
  const [{ loudnessLufs }] = jobs;
  await prepare(jobs);
  if (loudnessLufs === undefined) return renderPlain(jobs, onProgress, onResult);
  return renderToLoudness(jobs, loudnessLufs, onProgress, onResult);
}

/**
 * Renders files as one programme, and never throws. The jobs differ only in their inputs and outputs. `onProgress` is
 * told of each hundredth.
 */
export async function attemptAlbum(jobs: readonly Job[], onProgress: OnProgress): Promise<Outcome[]> {
  const results: Result[] = [];
  let reported = 0;
  const report: OnProgress = (share) => {
    if (share < 1 && share - reported >= 0.01) onProgress((reported = share));
  };
  try {
    await run(jobs, report, (result) => results.push(result));
    return results;
  } catch (error) {
    const [culprit, cause] = error instanceof TrackError ? [error.index, error.cause] : [results.length, error];
    const reason = (index: number): string =>
      index === culprit ? describeError(cause) : 'it was not written, because the album failed';
    return jobs.map((_, index) => results.at(index) ?? { error: reason(index) });
  }
}

export const attempt = async (job: Job, onProgress: OnProgress): Promise<Outcome> =>
  (await attemptAlbum([job], onProgress))[0];
