// The formats that an ffmpeg on the PATH decodes. It hands them over as a WAV stream.
import { UserError } from '../../errors.ts';
import { PipeInput } from '../../input.ts';
import { BLOCK_FRAMES, integerFormat, type AudioReader, type SampleFormat, type Sound } from '../../types.ts';
import { readWav } from '../../wav/read.ts';
import { metadataOf, probe, type Probe, type Stream } from './probe.ts';
import { run, type ForeignFile } from './run.ts';

const LOSSLESS = /^(pcm_|adpcm_|alac|flac|wavpack|ape|tta|truehd|mlp|wmalossless)/;
/** An encoder pads to a whole packet. A stated length that would cut more than this is not believed. */
const MAX_PADDING_FRAMES = 4096;

function sampleFormatOf(stream: Stream): SampleFormat | undefined {
  const { codec_name: codec = '', sample_fmt: format = '' } = stream;
  if (!LOSSLESS.test(codec)) return undefined;
  if (/^(flt|dbl)/.test(format)) return format.startsWith('flt') ? 'f32' : 'f64';
  const containerBits = Math.min(32, Number(/\d+/.exec(format)?.[0] ?? 32));
  return integerFormat(Math.min(containerBits, Number(stream.bits_per_raw_sample) || containerBits));
}

/** ffmpeg removes an AAC encoder's delay from an MP4 file, but leaves its padding at the end. */
function statedFrames({ demuxer }: ForeignFile, { format }: Probe, stream: Stream, rateHz: number): number {
  // iTunes gives the delay, the padding and the length, in hexadecimal.
  const iTunesFrames = parseInt(format.tags?.iTunSMPB?.trim().split(/\s+/)[3] ?? '', 16);
  return (demuxer === 'mov' && (iTunesFrames || Math.round(Number(stream.duration) * rateHz))) || Infinity;
}

async function* withoutPadding(blocks: AsyncIterable<Sound>, frames: number): AsyncGenerator<Sound> {
  const held: Sound[] = [];
  let left = frames;
  for await (const block of blocks) {
    const kept = Math.max(0, Math.min(left, block[0].length));
    left -= block[0].length;
    if (kept > 0) yield block.map((samples) => samples.subarray(0, kept));
    if (left < 0) held.push(block.map((samples) => samples.slice(kept)));
    if (left < -MAX_PADDING_FRAMES) yield* held.splice(0);
  }
}

/** `onClose` takes what must be done when the reader is no longer needed. */
export async function readForeign(file: ForeignFile, onClose: (action: () => void) => void): Promise<AudioReader> {
  const found = await probe(file);
  const streams = found.streams.filter(({ codec_type: type }) => type === 'audio');
  const stream = streams.find(({ disposition }) => disposition?.default) ?? streams[0];
  if (!stream) throw new UserError('it has no audio stream');
  const sampleFormat = sampleFormatOf(stream);
  const wide = sampleFormat === 's32' || sampleFormat === 'f64';
  const trim = file.delayFrames > 0 ? `-af atrim=start_sample=${file.delayFrames} ` : '';
  const options = `-map 0:${stream.index} -map_metadata -1 ${trim}-c:a pcm_f${wide ? 64 : 32}le -f wav -`;
  const decoder = run('ffmpeg', file, options.split(' '));
  onClose(decoder.stop);
  const pipe = new PipeInput(decoder.output);
  if ((await pipe.peek(1)).length === 0) await decoder.ended();
  const wav = await readWav(pipe);
  const { rateHz, channels, warnings } = wav;
  if (streams.length > 1)
    warnings.push(`it has ${streams.length} audio streams, and only number ${streams.indexOf(stream) + 1} was read`);

  async function* blocks(): AsyncGenerator<Sound> {
    // A video's audio may start after its picture.
    const lateSeconds = Number(stream.start_time) - Math.max(0, Number(found.format.start_time));
    for (let late = Math.round(lateSeconds * rateHz); late > 0; late -= BLOCK_FRAMES)
      yield Array.from({ length: channels }, () => new Float64Array(Math.min(late, BLOCK_FRAMES)));
    yield* withoutPadding(wav.blocks, statedFrames(file, found, stream, rateHz));
    const fault = await decoder.ended();
    if (fault) warnings.push(`it is damaged or truncated, and some of its audio may be missing. ffmpeg says: ${fault}`);
  }

  const bytesPerSecond = rateHz * channels * (wide ? 8 : 4);
  return {
    ...wav,
    description: `${file.name}, ${stream.codec_name}`,
    sampleFormat,
    // ffmpeg writes its own guess into the WAV header.
    speakers: stream.channel_layout ? wav.speakers : undefined,
    metadata: await metadataOf(file, found, rateHz),
    blocks: blocks(),
    progress: () => pipe.position / bytesPerSecond / Number(found.format.duration) || 0,
  };
}
