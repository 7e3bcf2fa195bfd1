// MPEG audio, layers 1 to 3, by mpg123. It removes the encoder's delay and padding where a LAME header states them.
import { Buffer } from 'buffer';
import { MPEGDecoder } from 'mpg123-decoder';
import { hasText } from '../bytes.ts';
import { UserError } from '../errors.ts';
import type { Input } from '../input.ts';
import { noMetadata } from '../metadata.ts';
import { checkFormat, damageWarning, truncationWarning, type AudioReader, type Sound } from '../types.ts';
import { mpegFrameAt, type MpegFrame } from './mpeg-frame.ts';

const ID3V1_BYTES = 128;

async function trailingId3(input: Input): Promise<Buffer[]> {
  const { position, size = 0 } = input;
  if (size < position + ID3V1_BYTES) return [];
  await input.seek(size - ID3V1_BYTES);
  const tag = await input.read(ID3V1_BYTES);
  await input.seek(position);
  return hasText(tag, 'TAG') ? [tag] : [];
}

/** The size of the stream, if its first frame is a Xing header that gives it. */
function statedBytes(frame: Buffer): number {
  const at = Math.max(frame.indexOf('Xing'), frame.indexOf('Info'));
  return at > 0 && at + 16 <= frame.length && (frame[at + 7] & 3) === 3 ? frame.readUInt32BE(at + 12) : 0;
}

/** The decoder is given whole frames and nothing else, so that junk and a cut end are noticed here. */
async function* decode(input: Input, first: MpegFrame, warnings: string[]): AsyncGenerator<Sound> {
  const promisedEnd = input.position + statedBytes(await input.peek(64));
  const decoder = new MPEGDecoder();
  await decoder.ready;
  let rest = Buffer.alloc(0);
  let done = 0;
  let skipped: 'tag' | 'junk' | undefined;
  let damagedAt: number | undefined;
  let cutShort = false;
  for (let ended = false; !ended;) {
    const more = await input.read(16384);
    const bytes = Buffer.concat([rest, more]);
    ended = more.length === 0;
    const frames: Buffer[] = [];
    let at = 0;
    while (at < bytes.length - (ended ? 0 : 4096)) {
      const frame = mpegFrameAt(bytes, at, skipped !== undefined);
      if (!frame) {
        // Files that were joined have tags between their frames.
        skipped ??= /^(ID3|TAG|APE)/.test(bytes.toString('latin1', at, at + 3)) ? 'tag' : 'junk';
        at++;
        continue;
      }
      if (frame.rateHz !== first.rateHz) throw new UserError('its sample rate changes part of the way through');
      if (skipped === 'junk') damagedAt ??= done;
      skipped = undefined;
      cutShort = at + frame.bytes > bytes.length;
      frames.push(bytes.subarray(at, (at += frame.bytes)));
    }
    rest = bytes.subarray(at);
    const { channelData, samplesDecoded } = decoder.decode(Buffer.concat(frames));
    done += samplesDecoded;
    if (samplesDecoded > 0) yield channelData.slice(0, first.channels).map((channel) => new Float64Array(channel));
  }
  if (damagedAt !== undefined) warnings.push(damageWarning(damagedAt, first.rateHz));
  if (cutShort || input.position < promisedEnd) warnings.push(truncationWarning(done, undefined, first.rateHz));
}

/** The input stands at `first`. */
export async function readMp3(input: Input, first: MpegFrame): Promise<AudioReader> {
  const warnings: string[] = [];
  return {
    ...checkFormat({ rateHz: first.rateHz, channels: first.channels }),
    description: `MP${first.layer}`,
    metadata: { ...noMetadata(), id3: await trailingId3(input) },
    warnings,
    blocks: decode(input, first, warnings),
  };
}
