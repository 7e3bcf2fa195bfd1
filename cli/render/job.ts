// One file, from its input to its output: read, resample, process, round, write.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Container } from '../../codecs/containers.ts';
import { UserError } from '../../codecs/errors.ts';
import { describeError, explain } from '../../codecs/node/errors.ts';
import { checkOutput } from '../../codecs/node/output.ts';
import { withAudio } from '../../codecs/node/read.ts';
import { withRereadable } from '../../codecs/node/rereadable.ts';
import { canHold, writeAudio } from '../../codecs/node/write.ts';
import { carryMetadata } from '../../codecs/tags/carry.ts';
import type { AudioReader, SampleFormat, Sound } from '../../codecs/types.ts';
import { Chain } from '../../dsp/chain/chain.ts';
import type { Format } from '../../dsp/chain/module.ts';
import { LoudnessMeter } from '../../dsp/meters/loudness.ts';
import { wantsCarrier } from '../../dsp/pal/carrier.ts';
import { FLAT_PARAMETERS, packSettings, type Settings } from '../../dsp/parameters/settings.ts';
import { EdgeSurvey } from '../../dsp/treble/edge-survey.ts';
import { Survey, type Findings } from '../analysis/survey.ts';
import { auditionIds, checkRate, clippingWarnings, noticeTexts } from './advice.ts';
import { fadeEnds } from './fade.ts';
import { findGain, type Trial } from './loudness.ts';
import { processAligned } from './process.ts';
import { resample, resampledFrames } from './resample.ts';

/** Plain data, so that it can be sent to a worker. */
export interface Job {
  readonly input: string;
  readonly output: string;
  readonly container: Container;
  readonly settings: Required<Settings>;
  readonly force: boolean;
  readonly makeFolder: boolean;
  readonly rateHz?: number;
  readonly sampleFormat?: SampleFormat;
  readonly loudnessLufs?: number;
  /** Whether to measure the sound before and after, for a report. */
  readonly survey: boolean;
  /** Why it must not run, if planning found a reason. */
  readonly refusal?: string;
}

export interface Result extends Format {
  readonly sampleFormat: SampleFormat;
  readonly dithered: boolean;
  /** The edge that treble.auto found: null if none, and undefined if it was not in use. */
  readonly edgeHz?: number | null;
  readonly loudness?: Trial;
  readonly findings?: { readonly before: Findings; readonly after: Findings };
  readonly warnings: readonly string[];
}

export type Outcome = Result | { readonly error: string };

type Listener = { add(block: Sound): void } | undefined;

async function* tap(blocks: AsyncIterable<Sound>, ...listeners: Listener[]): AsyncGenerator<Sound> {
  for await (const block of blocks) {
    for (const listener of listeners) listener?.add(block);
    yield block;
  }
}

function outputFormat(job: Job, reader: AudioReader): Format {
  const rateHz = job.rateHz ?? reader.rateHz;
  checkRate(job.settings, rateHz);
  return { rateHz, channels: reader.channels };
}

/** A lossy source has no depth, and its decoder may pass full scale: WAV takes it as floats. */
function outputSampleFormat({ sampleFormat, container }: Job, reader: AudioReader): SampleFormat {
  const wanted = sampleFormat ?? reader.sampleFormat ?? (container === 'wav' ? 'f32' : 's24');
  return canHold(container, wanted) ? wanted : 's24';
}

const withGain = (settings: Job['settings'], gainDb: number): Job['settings'] => ({
  ...settings,
  parameters: { ...settings.parameters, 'output.gain': gainDb },
});

function changesSound(settings: Job['settings']): boolean {
  const { parameters } = settings;
  return (
    parameters['output.gain'] !== 0 ||
    Object.keys(FLAT_PARAMETERS).some((id) => parameters[id]) ||
    auditionIds(settings).length > 0
  );
}

/** The loudness of the master, which an audition is no part of. */
function measureLoudness(job: Job, path: string, gainDb: number, onProgress: (share: number) => void): Promise<number> {
  const audition = auditionIds(job.settings);
  const parameters = Object.entries(withGain(job.settings, gainDb).parameters).filter(([id]) => !audition.includes(id));
  return withAudio(path, async (reader, progress) => {
    const format = outputFormat(job, reader);
    const chain = new Chain(format, { ...job.settings, parameters: Object.fromEntries(parameters) }, { fixed: true });
    const meter = new LoudnessMeter(format);
    for await (const block of processAligned(chain, resample(reader.blocks, reader, format.rateHz))) {
      meter.process(block);
      onProgress(progress());
    }
    return meter.integratedLufs;
  });
}

function prepareOutput({ output, makeFolder, force }: Job): void {
  try {
    if (makeFolder) mkdirSync(dirname(output), { recursive: true });
  } catch (error) {
    throw explain(error, `cannot make the folder ${dirname(output)}`);
  }
  checkOutput(output, force);
}

function write(job: Job, path: string, onProgress: (share: number) => void): Promise<Result> {
  const { settings, container } = job;
  return withAudio(path, async (reader, progress) => {
    const format = outputFormat(job, reader);
    const sampleFormat = outputSampleFormat(job, reader);
    const frames = reader.frames && resampledFrames(reader.frames, reader.rateHz, format.rateHz);
    const change = { container, rateRatio: format.rateHz / reader.rateHz, processed: changesSound(settings) };
    const metadata = await carryMetadata(reader.metadata, change, reader.warnings);

    const edge =
      settings.parameters['treble.on'] && settings.parameters['treble.auto'] ? new EdgeSurvey(format) : undefined;
    const [before, after] = job.survey ? [new Survey(format, settings), new Survey(format, settings)] : [];
    const source = tap(resample(reader.blocks, reader, format.rateHz), edge, before, {
      add: () => onProgress(progress()),
    });
    // An idle chain would only cost time, and clamp floats beyond +60 dBFS.
    const processed = change.processed ? processAligned(new Chain(format, settings, { fixed: true }), source) : source;
    const sound = tap(wantsCarrier(packSettings(settings)) ? fadeEnds(processed, format) : processed, after);
    const quantiser = await writeAudio(job.output, { ...format, sampleFormat, frames, metadata }, sound, job);

    return {
      ...format,
      sampleFormat,
      dithered: quantiser.dithered,
      edgeHz: edge && (edge.edgeHz ?? null),
      findings: before && after && { before: before.finish(), after: after.finish() },
      warnings: [...reader.warnings, ...noticeTexts(settings, format), ...clippingWarnings(quantiser)],
    };
  });
}

async function run(job: Job, onProgress: (share: number) => void): Promise<Result> {
  const { input, loudnessLufs } = job;
  if (job.refusal) throw new UserError(job.refusal);
  prepareOutput(job);
  if (loudnessLufs === undefined) return write(job, input, onProgress);

  // How many passes it takes is not known. Each fills a third of what is left of the bar, and the last all of it.
  let start = 0;
  const advance = (part: number) => (share: number) => onProgress(start + (1 - start) * part * share);
  return withRereadable(input, async (path) => {
    const loudness = await findGain(loudnessLufs, async (gainDb) => {
      const lufs = await measureLoudness(job, path, gainDb, advance(1 / 3));
      start += (1 - start) / 3;
      return lufs;
    });
    return {
      ...(await write({ ...job, settings: withGain(job.settings, loudness.gainDb) }, path, advance(1))),
      loudness,
    };
  });
}

/** Runs a job, and never throws. `onProgress` hears of each hundredth. */
export async function attempt(job: Job, onProgress: (share: number) => void): Promise<Outcome> {
  let reported = 0;
  try {
    return await run(job, (share) => {
      if (share < 1 && share - reported >= 0.01) onProgress((reported = share));
    });
  } catch (error) {
    return { error: describeError(error) };
  }
}
