import { Buffer } from 'buffer';
import { hasText, pack, readText, u32le } from '../bytes.ts';
import { packChunk } from '../chunks.ts';
import { noMetadata, tagText, tolerating, type Chunk, type Marker, type Metadata } from '../metadata.ts';
import { id3Chunks, isId3Chunk } from '../tags/id3.ts';
import { BEXT_TAG_NAMES, bextFromTags, bextTags } from './bext.ts';

/** Where two ids share a name, the first is written. */
const INFO_NAMES = new Map(
  Object.entries({
    INAM: 'TITLE',
    IART: 'ARTIST',
    IPRD: 'ALBUM',
    ICMT: 'COMMENT',
    ICOP: 'COPYRIGHT',
    ICRD: 'DATE',
    IGNR: 'GENRE',
    IPRT: 'TRACKNUMBER',
    ITRK: 'TRACKNUMBER',
    IENG: 'ENGINEER',
    ITCH: 'ENCODED_BY',
    ISFT: 'ENCODER',
    IKEY: 'KEYWORDS',
    ISBJ: 'SUBJECT',
    ISRC: 'SOURCE',
    ILNG: 'LANGUAGE',
  }),
);
/** These describe the samples as they were: the layout, peaks, overviews and checksums. */
const NOT_COPIED = ['fmt ', 'fact', 'ds64', 'PEAK', 'levl', 'ovwf', 'minf', 'elm1', 'MD5 '];

export const isMarkerChunk = ({ id, body }: Chunk): boolean =>
  id === 'cue ' || (id === 'LIST' && hasText(body, 'adtl'));

type ReadNumber = (bytes: Buffer, at: number) => number;

function* listed(list: Buffer, u32: ReadNumber): Generator<Chunk> {
  for (let at = 4; at + 8 <= list.length;) {
    const end = at + 8 + u32(list, at + 4);
    yield { id: list.toString('latin1', at, at + 4), body: list.subarray(at + 8, end) };
    at = list[end] === 0 ? end + 1 : end;
  }
}

function readChunk({ id, body }: Chunk, u32: ReadNumber, { tags, markers }: Metadata): void {
  if (id === 'bext') tags.push(...bextTags(body));
  if (id === 'cue ') {
    for (let n = 0, at = 4; n < u32(body, 0); n++, at += 24) {
      markers.push({
        id: u32(body, at),
        frame: u32(body, at + 20) || u32(body, at + 4),
        frames: 0,
        label: '',
        note: '',
      });
    }
  }
  if (id !== 'LIST') return;
  for (const item of listed(body, u32)) {
    if (hasText(body, 'INFO')) tags.push([INFO_NAMES.get(item.id) ?? item.id, readText(item.body)]);
    const marker = hasText(body, 'adtl') && markers.find((known) => known.id === u32(item.body, 0));
    if (!marker) continue;
    if (item.id === 'ltxt') marker.frames = u32(item.body, 4);
    if (item.id === 'labl') marker.label = readText(item.body.subarray(4));
    if (item.id === 'note') marker.note = readText(item.body.subarray(4));
  }
}

export function readWavMetadata(chunks: readonly Chunk[], bigEndian: boolean, warnings: string[]): Metadata {
  const metadata = noMetadata('wav');
  const u32: ReadNumber = (bytes, at) => (bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at));
  // Labels refer to cue points, which may stand after them.
  for (const chunk of chunks.toSorted((a, b) => Number(b.id === 'cue ') - Number(a.id === 'cue '))) {
    tolerating(`${chunk.id.trim()} chunk`, warnings, () => readChunk(chunk, u32, metadata));
    if (isId3Chunk(chunk)) metadata.id3.push(chunk.body);
  }
  // The chunks of a RIFX file would be misread in a RIFF file.
  if (!bigEndian) metadata.chunks.push(...chunks.filter(({ id }) => !NOT_COPIED.includes(id)));
  return metadata;
}

function list(type: string, items: readonly Chunk[]): Chunk[] {
  return items.length > 0 ? [{ id: 'LIST', body: pack(type, ...items.map((item) => packChunk(item, false))) }] : [];
}

function markerChunks(markers: readonly Marker[]): Chunk[] {
  if (markers.length === 0) return [];
  const points = markers.map(({ id, frame }) => pack(u32le(id), u32le(frame), 'data', Buffer.alloc(8), u32le(frame)));
  const details = markers.flatMap(({ id, frames, label, note }) => [
    ...(frames ? [{ id: 'ltxt', body: pack(u32le(id), u32le(frames), 'rgn ', Buffer.alloc(8)) }] : []),
    ...(label ? [{ id: 'labl', body: pack(u32le(id), label, '\0') }] : []),
    ...(note ? [{ id: 'note', body: pack(u32le(id), note, '\0') }] : []),
  ]);
  return [{ id: 'cue ', body: pack(u32le(markers.length), ...points) }, ...list('adtl', details)];
}

function tagChunks(metadata: Metadata): Chunk[] {
  const bext = bextFromTags(metadata.tags);
  const info = [...INFO_NAMES]
    .filter(([id, name]) => id !== 'ITRK' && tagText(metadata.tags, name))
    .map(([id, name]) => ({ id, body: pack(tagText(metadata.tags, name), '\0') }));
  const placed = [...INFO_NAMES.values(), ...(bext ? BEXT_TAG_NAMES : [])];
  const needsId3 = metadata.pictures.length > 0 || metadata.tags.some(([name]) => !placed.includes(name));
  return [
    ...(bext ? [{ id: 'bext', body: bext }] : []),
    ...list('INFO', info),
    ...(needsId3 ? id3Chunks('id3 ', metadata) : []),
  ];
}

export function wavChunks(metadata: Metadata): Chunk[] {
  const { chunks, markers } = metadata;
  return [...chunks, ...tagChunks(metadata), ...(chunks.some(isMarkerChunk) ? [] : markerChunks(markers))];
}
