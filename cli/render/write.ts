// A rendered programme into its files: cut at the joins, rounded, and with each source's metadata.
import { canHold, writeAudio } from '../../codecs/node/write.ts';
import { carryMetadata } from '../../codecs/tags/carry.ts';
import type { AudioReader, SampleFormat, Sound } from '../../codecs/types.ts';
import type { Format } from '../../dsp/chain/module.ts';
import { Survey } from '../analysis/survey.ts';
import { clippingWarnings, noticeTexts } from './advice.ts';
import type { Job, Result } from './job.ts';
import type { Blocks } from './process.ts';
import { forTrack, type Programme, type Track } from './programme.ts';
import { resampledFrames } from './resample.ts';

/** A lossy source has no depth, and its decoder may pass full scale: WAV takes it as floats. */
function outputSampleFormat({ sampleFormat, container }: Job, reader: AudioReader): SampleFormat {
  const wanted = sampleFormat ?? reader.sampleFormat ?? (container === 'wav' ? 'f32' : 's24');
  return canHold(container, wanted) ? wanted : 's24';
}

async function writeTrack(job: Job, track: Track, format: Format, blocks: Blocks, processed: boolean): Promise<Result> {
  const { settings, container } = job;
  const { reader, edge, survey: before } = track;
  const { remixed = false } = reader;
  const sampleFormat = outputSampleFormat(job, reader);
  const frames = reader.frames && resampledFrames(reader.frames, reader.rateHz, format.rateHz);
  const rateRatio = format.rateHz / reader.rateHz;
  const change = { container, rateRatio, processed: processed || remixed, remixed };
  const metadata = await carryMetadata(reader.metadata, change, reader.warnings);
  const after = before && new Survey(format, settings, job.dualMono);
  async function* surveyed(): AsyncGenerator<Sound> {
    for await (const block of blocks) {
      after?.add(block);
      yield block;
    }
  }
  const quantiser = await writeAudio(job.output, { ...format, sampleFormat, frames, metadata }, surveyed(), job);
  return {
    ...format,
    sampleFormat,
    dithered: quantiser.dithered,
    edgeHz: edge && (edge.edgeHz ?? null),
    findings: before && after && { before: before.finish(), after: after.finish() },
    ends: processed || rateRatio !== 1 ? track.ends : undefined,
    warnings: [...reader.warnings, ...noticeTexts(settings, format), ...clippingWarnings(quantiser)],
  };
}

/** `rendered` is in time with the programme. Gives each file's result once it is whole. */
export async function* writeTracks(
  jobs: readonly Job[],
  programme: Programme,
  rendered: Blocks,
  processed: boolean,
): AsyncGenerator<Result> {
  const pieces = programme.byTrack(rendered);
  let next = await pieces.next();
  async function* piecesOf(index: number): AsyncGenerator<Sound> {
    for (; !next.done && next.value[0] === index; next = await pieces.next()) yield next.value[1];
  }
  for (const [index, job] of jobs.entries())
    yield await forTrack(index, () =>
      writeTrack(job, programme.tracks[index], programme.format, piecesOf(index), processed),
    );
}
