// One or more files, read as one stream at the output's rate and number of channels.
import { UserError } from '../../codecs/errors.ts';
import { explain } from '../../codecs/node/errors.ts';
import { openAudio, type OpenAudio } from '../../codecs/node/read.ts';
import type { AudioReader, Sound } from '../../codecs/types.ts';
import type { Format } from '../../dsp/chain/module.ts';
import { EdgeSurvey } from '../../dsp/treble/edge-survey.ts';
import { Survey } from '../analysis/survey.ts';
import { formatText } from '../analysis/text.ts';
import { checkRate } from './advice.ts';
import type { Job } from './job.ts';
import { Ends } from './joins.ts';
import type { Blocks } from './process.ts';
import { resample, resampledFrames } from './resample.ts';

/** A failure of one of a programme's files. */
export class TrackError extends Error {
  readonly index: number;

  constructor(index: number, cause: unknown) {
    super(undefined, { cause });
    this.index = index;
  }
}

/** Runs work on one of a programme's files, and blames that for a failure that no other has been blamed for. */
export async function forTrack<T>(index: number, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof TrackError ? error : new TrackError(index, error);
  }
}

/** A file of the programme, and the measures that are taken of its source. */
export interface Track {
  readonly reader: AudioReader;
  readonly ends: Ends;
  readonly edge?: EdgeSurvey;
  readonly survey?: Survey;
  /** The programme's frame at which it ends. Infinity until it has been read. */
  endFrame: number;
}

/** The format that a file is rendered in. In an album that must be the `first` file's. */
export function formatFor(job: Job, reader: AudioReader, first?: Format): Format {
  const format = { rateHz: job.rateHz ?? reader.rateHz, channels: reader.channels };
  checkRate(job.settings, format.rateHz);
  if (!first || (first.rateHz === format.rateHz && first.channels === format.channels)) return format;
  const flag = first.rateHz === format.rateHz ? '--channels' : '--rate';
  throw new UserError(
    `it is ${formatText(format)}, and the album starts as ${formatText(first)}. Give ${flag} to convert them all.`,
  );
}

/** Each file is opened when the stream reaches it. */
export class Programme {
  readonly format: Format;
  readonly tracks: Track[] = [];
  private readonly jobs: readonly Job[];
  private file: OpenAudio | undefined;

  private constructor(jobs: readonly Job[], first: OpenAudio) {
    this.jobs = jobs;
    this.format = formatFor(jobs[0], first.reader);
    this.begin(first);
  }

  /** Opens the programme for as long as `use` takes. */
  static async open<T>(jobs: readonly Job[], use: (programme: Programme) => Promise<T>): Promise<T> {
    const first = await openAudio(jobs[0].input, jobs[0].channels);
    let programme: Programme | undefined;
    try {
      return await use((programme = new Programme(jobs, first)));
    } finally {
      (programme?.file ?? first).close();
    }
  }

  /** The audio, once. `onProgress` is told the share that has been read. */
  async *blocks(onProgress: (share: number) => void): AsyncGenerator<Sound> {
    for await (const [index, block] of this.byTrack(this.resampled())) {
      const { ends, edge, survey } = this.tracks[index];
      for (const measure of [ends, edge, survey]) measure?.add(block);
      onProgress((this.tracks.length - 1 + (this.file?.progress() ?? 1)) / this.jobs.length);
      yield block;
    }
  }

  /** Cuts a stream that is in time with the programme at its joins, and gives each piece with its track's index. */
  async *byTrack(blocks: Blocks): AsyncGenerator<[number, Sound]> {
    let [index, frame] = [0, 0];
    for await (const block of blocks) {
      for (let at = 0; at < block[0].length;) {
        while (frame === this.tracks[index].endFrame) index++;
        const frames = Math.min(block[0].length - at, this.tracks[index].endFrame - frame);
        yield [index, block.map((samples) => samples.subarray(at, at + frames))];
        at += frames;
        frame += frames;
      }
    }
  }

  private begin(file: OpenAudio): void {
    const { format } = this;
    const job = this.jobs[this.tracks.length];
    const { parameters } = job.settings;
    this.file = file;
    formatFor(job, file.reader, format);
    this.tracks.push({
      reader: file.reader,
      ends: new Ends(format),
      edge: parameters['treble.on'] && parameters['treble.auto'] ? new EdgeSurvey(format) : undefined,
      survey: job.survey ? new Survey(format, job.settings, job.dualMono) : undefined,
      endFrame: Infinity,
    });
  }

  /** Neighbours of one rate share a resampler, so that it leaves their join whole. */
  private async *resampled(): AsyncGenerator<Sound> {
    while (this.file) yield* resample(this.filesAt(this.file.reader.rateHz), this.file.reader, this.format.rateHz);
  }

  /** Reads on for as long as the files have this rate. */
  private async *filesAt(rateHz: number): AsyncGenerator<Sound> {
    const startFrame = this.tracks.at(-2)?.endFrame ?? 0;
    let frames = 0;
    while (this.file?.reader.rateHz === rateHz) {
      const index = this.tracks.length - 1;
      try {
        for await (const block of this.file.reader.blocks) {
          frames += block[0].length;
          yield block;
        }
      } catch (error) {
        throw new TrackError(index, explain(error, 'cannot be read'));
      }
      this.tracks[index].endFrame = startFrame + resampledFrames(frames, rateHz, this.format.rateHz);
      this.file.close();
      this.file = undefined;
      const next = this.jobs.at(index + 1);
      if (next) await forTrack(index + 1, async () => this.begin(await openAudio(next.input, next.channels)));
    }
  }
}
