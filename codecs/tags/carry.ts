import { Buffer } from 'buffer';
import type { Container } from '../containers.ts';
import { noMetadata, type Chunk, type Metadata, type Tag } from '../metadata.ts';
import { updateBext } from '../wav/bext.ts';
import { isMarkerChunk } from '../wav/metadata.ts';
import { parseId3 } from './parse-id3.ts';

/** Chunks that count in frames of the old rate, in ways that Bantam does not rewrite. 5 is FLAC's cue sheet. */
const TIED_TO_RATE = new Map([
  ['iXML', 'iXML chunk'],
  ['cart', 'cart chunk'],
  ['plst', 'playlist'],
  ['regn', 'Pro Tools region'],
  ['5', 'cue sheet'],
]);
/** Chunks and tags that describe the old channels. */
const TIED_TO_CHANNELS = ['chna', 'axml', 'dbmd', 'CHAN', 'WAVEFORMATEXTENSIBLE_CHANNEL_MASK'];
const LOUDNESS_TAG = /^(REPLAYGAIN_|R128_|ITUNNORM$)/;

export interface Change {
  readonly container: Container;
  /** The new rate over the old. */
  readonly rateRatio: number;
  /** Whether the audio is processed, so that stored loudness figures no longer hold. */
  readonly processed: boolean;
  /** Whether the number of channels changes. */
  readonly remixed?: boolean;
}

/** A sampler chunk, with its sample period and its loops at the new rate. */
function retimeSampler(original: Buffer, rateRatio: number): Buffer {
  const body = Buffer.from(original);
  const scale = (at: number, ratio: number): void => {
    if (at + 4 <= body.length) body.writeUInt32LE(Math.min(2 ** 32 - 1, Math.round(body.readUInt32LE(at) * ratio)), at);
  };
  scale(8, 1 / rateRatio);
  for (let n = 0, at = 36; at < body.length && n < body.readUInt32LE(28); n++, at += 24) {
    scale(at + 8, rateRatio);
    scale(at + 12, rateRatio);
  }
  return body;
}

function carryChunk(chunk: Chunk, { rateRatio, processed, remixed }: Change, warnings: string[]): Chunk[] {
  const { id, body } = chunk;
  if (remixed && TIED_TO_CHANNELS.includes(id)) return [];
  if (id === 'bext' && (processed || rateRatio !== 1)) return [{ id, body: updateBext(body, rateRatio) }];
  if (rateRatio === 1) return [chunk];
  if (id === 'smpl') return [{ id, body: retimeSampler(body, rateRatio) }];
  if (TIED_TO_RATE.has(id)) warnings.push(`its ${TIED_TO_RATE.get(id)} is tied to the old rate, and is not kept`);
  return TIED_TO_RATE.has(id) || isMarkerChunk(chunk) ? [] : [chunk];
}

/** The file's own tags and pictures together with those of its ID3 tags, which win because they are Unicode. */
async function withId3(source: Metadata, warnings: string[]): Promise<Pick<Metadata, 'tags' | 'pictures'>> {
  let { tags, pictures } = source;
  for (const bytes of source.id3.toReversed()) {
    try {
      const parsed = await parseId3(bytes);
      tags = [...parsed.tags, ...tags.filter(([name]) => !parsed.tags.some(([other]) => other === name))];
      pictures = [...parsed.pictures, ...pictures];
    } catch {
      warnings.push('its ID3 tag is damaged, and is not kept');
    }
  }
  return { tags, pictures };
}

/** What the output is to hold. Whatever its chunks already say is left out of its tags. */
export async function carryMetadata(source: Metadata, change: Change, warnings: string[]): Promise<Metadata> {
  const { container, rateRatio, processed, remixed } = change;
  const retime = (frames: number): number => Math.round(frames * rateRatio);
  const markers = source.markers.map((marker) => ({
    ...marker,
    frame: retime(marker.frame),
    frames: retime(marker.frames),
  }));
  const copied = source.container === container ? source.chunks : [];
  const chunks = copied.flatMap((chunk) => carryChunk(chunk, change, warnings));
  if (copied.length > 0 && container !== 'flac') return { ...noMetadata(container), markers, chunks };

  const { tags, pictures } = await withId3(source, warnings);
  const holds = ([name, value]: Tag): boolean =>
    value !== '' && !(processed && LOUDNESS_TAG.test(name)) && !(remixed && TIED_TO_CHANNELS.includes(name));
  const retimeTag = ([name, value]: Tag): Tag => [
    name,
    name === 'TIME_REFERENCE' && /^\d+$/.test(value) ? String(retime(Number(value))) : value,
  ];
  return {
    ...noMetadata(container),
    markers,
    chunks,
    tags: tags.filter(holds).map(retimeTag),
    pictures: source.container === 'flac' && container === 'flac' ? [] : pictures,
  };
}
