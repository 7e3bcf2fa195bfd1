// Vorbis, Opus (RFC 7845) and FLAC in Ogg.
import { Buffer } from 'buffer';
import type { Format } from '../../dsp/chain/module.ts';
import { hasText } from '../bytes.ts';
import { VORBIS_ORDER } from '../channels.ts';
import { UserError } from '../errors.ts';
import { readFlac } from '../flac/read.ts';
import { PipeInput, type Input } from '../input.ts';
import { noMetadata, tolerating } from '../metadata.ts';
import { readComments } from '../tags/vorbis.ts';
import { checkFormat, damageWarning, truncationWarning, type AudioReader, type Sound } from '../types.ts';
import { oggPages, type OggPage } from './ogg-pages.ts';

type PacketDecoder = (packets: Buffer[]) => Promise<Sound>;

interface OggCodec extends Format {
  readonly name: string;
  /** How many packets come before the audio. */
  readonly headerCount: number;
  /** Where the comments start in the second packet. */
  readonly commentsAt: number;
  /** The granule position of the first frame that is played. */
  readonly firstGranule: number;
  start(headers: Buffer[]): Promise<PacketDecoder>;
}

async function startVorbis([identification, , vorbisSetup]: Buffer[]): Promise<PacketDecoder> {
  const decoder = new (await import('@wasm-audio-decoders/ogg-vorbis')).OggVorbisDecoder();
  await decoder.ready;
  // The decoder's own parser holds pages back and checks no CRC, so it is given ours, with the fields that it reads.
  const asPages = (data: Buffer, packets: Buffer[]): never =>
    [{ data, codecFrames: packets.map((packet) => ({ data: packet, header: { vorbisSetup } })) }] as never;
  await decoder.decodeOggPages(asPages(identification, []));
  return async (packets) => {
    const { channelData } = await decoder.decodeOggPages(asPages(Buffer.alloc(0), packets));
    return channelData.map((channel) => new Float64Array(channel));
  };
}

async function startOpus([head]: Buffer[]): Promise<PacketDecoder> {
  const gain = 10 ** (head.readInt16LE(16) / (20 * 256));
  const mapping = head[18]
    ? { streamCount: head[19], coupledStreamCount: head[20], channelMappingTable: [...head.subarray(21)] }
    : {};
  const decoder = new (await import('opus-decoder')).OpusDecoder({
    channels: head[9],
    preSkip: head.readUInt16LE(10),
    ...mapping,
  });
  await decoder.ready;
  return async (packets) =>
    decoder
      .decodeFrames(packets)
      .channelData.map((channel) => new Float64Array(channel).map((sample) => sample * gain));
}

function codecOf({ packets: [head = Buffer.alloc(0)] }: OggPage): OggCodec {
  if (hasText(head, '\x01vorbis')) {
    const format = { channels: head[11], rateHz: head.readUInt32LE(12) };
    return { name: 'Vorbis', ...format, headerCount: 3, commentsAt: 7, firstGranule: 0, start: startVorbis };
  }
  if (hasText(head, 'OpusHead')) {
    const format = { channels: head[9], rateHz: 48000 };
    return {
      name: 'Opus',
      ...format,
      headerCount: 2,
      commentsAt: 8,
      firstGranule: head.readUInt16LE(10),
      start: startOpus,
    };
  }
  throw new UserError('it changes to FLAC part of the way through');
}

const startsAudio = ({ packets: [head] }: OggPage): boolean =>
  head !== undefined && ['\x01vorbis', 'OpusHead', '\x7fFLAC'].some((magic) => hasText(head, magic));

/** The pages of the first audio stream in each group of streams, which may also hold a picture, video or an index. */
async function* audioPages(pages: AsyncIterable<OggPage>): AsyncGenerator<OggPage> {
  let serial: number | undefined;
  let groupIsOpening = false;
  let afterDamage = false;
  for await (const page of pages) {
    // The first pages of a group's streams all come before any other.
    if (page.first && !groupIsOpening) serial = undefined;
    if (page.first && startsAudio(page)) serial ??= page.serial;
    groupIsOpening = page.first;
    afterDamage ||= page.afterDamage;
    if (serial === undefined && !page.first) {
      throw new UserError(
        afterDamage ? 'its header is damaged or truncated' : 'it is an Ogg file without Vorbis, Opus or FLAC audio',
      );
    }
    if (page.serial !== serial) continue;
    yield { ...page, afterDamage };
    afterDamage = false;
  }
}

/** Decodes the pages of one stream, from its first. The last page's granule position says where the audio ends. */
function streamDecoder(codec: OggCodec): (page: OggPage) => Promise<Sound> {
  const headers: Buffer[] = [];
  let decodePackets: PacketDecoder | undefined;
  let position = codec.firstGranule;
  return async ({ packets, granule, last }) => {
    const audio = packets.slice(codec.headerCount - headers.length);
    headers.push(...packets.slice(0, codec.headerCount - headers.length));
    if (audio.length === 0) return [];
    decodePackets ??= await codec.start(headers);
    const frames = last ? Math.max(0, granule - position) : undefined;
    position = Math.max(granule, codec.firstGranule);
    return (await decodePackets(audio)).map((channel) => channel.subarray(0, frames));
  };
}

/** Streams may follow one another, as in a recording of a radio station. */
async function* decode(pages: AsyncIterable<OggPage>, format: Format, warnings: string[]): AsyncGenerator<Sound> {
  let decodePage: ((page: OggPage) => Promise<Sound>) | undefined;
  let done = 0;
  let damagedAt: number | undefined;
  let ended = false;
  for await (const page of pages) {
    if (page.first) {
      const codec = codecOf(page);
      if (codec.rateHz !== format.rateHz || codec.channels !== format.channels) {
        throw new UserError('its rate or its number of channels changes part of the way through');
      }
      decodePage = streamDecoder(codec);
    }
    if (page.afterDamage) damagedAt ??= done;
    ended = page.last;
    const sound = await decodePage?.(page);
    if (!sound?.[0]?.length) continue;
    done += sound[0].length;
    yield sound;
  }
  if (damagedAt !== undefined) warnings.push(damageWarning(damagedAt, format.rateHz));
  if (!ended) warnings.push(truncationWarning(done, undefined, format.rateHz));
}

/** After its first nine bytes, the packets of Ogg FLAC are a native FLAC stream. */
async function* flacStream(pages: AsyncIterable<OggPage>): AsyncGenerator<Buffer> {
  for await (const { packets, first } of pages) yield Buffer.concat(packets).subarray(first ? 9 : 0);
}

export async function readOgg(input: Input): Promise<AudioReader> {
  const later = audioPages(oggPages(input));
  const opening: OggPage[] = [];
  const headers: Buffer[] = [];
  while (headers.length < 2) {
    const next = await later.next();
    if (next.done || next.value.afterDamage) throw new UserError('its header is damaged or truncated');
    opening.push(next.value);
    headers.push(...next.value.packets);
  }
  async function* pages(): AsyncGenerator<OggPage> {
    yield* opening;
    yield* later;
  }
  if (hasText(headers[0], '\x7fFLAC')) return readFlac(new PipeInput(flacStream(pages())));

  const { name, rateHz, channels, commentsAt } = codecOf(opening[0]);
  const format = checkFormat({ rateHz, channels });
  const metadata = noMetadata();
  const warnings: string[] = [];
  tolerating('list of tags', warnings, () => readComments(headers[1].subarray(commentsAt), rateHz, metadata));
  // Opus's other mapping families are ambisonics, or channels of no stated meaning.
  const speakers = name === 'Vorbis' || headers[0][18] === 1 ? VORBIS_ORDER[channels] : undefined;
  return {
    ...format,
    speakers,
    description: `Ogg ${name}`,
    metadata,
    warnings,
    blocks: decode(pages(), format, warnings),
  };
}
