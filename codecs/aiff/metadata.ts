import { Buffer } from 'buffer';
import { fitText, pack, readText, u16be, u32be } from '../bytes.ts';
import { noMetadata, tagText, tolerating, type Chunk, type Marker, type Metadata } from '../metadata.ts';
import { id3Chunks, isId3Chunk } from '../tags/id3.ts';

const TEXT_NAMES = new Map(Object.entries({ NAME: 'TITLE', AUTH: 'ARTIST', '(c) ': 'COPYRIGHT', ANNO: 'COMMENT' }));
/** Markers are written anew. The others describe the samples as they were. */
const NOT_COPIED = ['COMM', 'FVER', 'MARK', 'PEAK', 'LGWV', 'hash'];

function readMarkers(body: Buffer, markers: Marker[]): void {
  for (let n = 0, at = 2; n < body.readUInt16BE(0); n++) {
    const length = body.readUInt8(at + 6);
    const label = readText(body.subarray(at + 7, at + 7 + length));
    markers.push({ id: body.readUInt16BE(at), frame: body.readUInt32BE(at + 2), frames: 0, label, note: '' });
    at += 7 + (length | 1);
  }
}

export function readAiffMetadata(chunks: readonly Chunk[], warnings: string[]): Metadata {
  const metadata = noMetadata('aiff');
  for (const chunk of chunks) {
    const name = TEXT_NAMES.get(chunk.id);
    if (name) metadata.tags.push([name, readText(chunk.body)]);
    if (isId3Chunk(chunk)) metadata.id3.push(chunk.body);
    if (chunk.id === 'MARK') tolerating('list of markers', warnings, () => readMarkers(chunk.body, metadata.markers));
    if (!NOT_COPIED.includes(chunk.id)) metadata.chunks.push(chunk);
  }
  return metadata;
}

function markerChunk(markers: readonly Marker[]): Chunk {
  // Loops refer to markers by id, so the ids stay if AIFF can hold them.
  const keepIds = markers.every(({ id }) => id > 0 && id < 2 ** 15);
  const entries = markers.map(({ id, frame, label }, n) => {
    const text = fitText(label, 255);
    return pack(
      u16be(keepIds ? id : n + 1),
      u32be(frame),
      Buffer.of(text.length),
      text,
      Buffer.alloc(1 - (text.length % 2)),
    );
  });
  return { id: 'MARK', body: pack(u16be(markers.length), ...entries) };
}

export function aiffChunks(metadata: Metadata): Chunk[] {
  const { chunks, markers, tags } = metadata;
  const texts = [...TEXT_NAMES].map(([id, name]) => ({ id, body: pack(tagText(tags, name)) }));
  return [
    ...(markers.length > 0 ? [markerChunk(markers)] : []),
    ...chunks,
    ...texts.filter(({ body }) => body.length > 0),
    ...id3Chunks('ID3 ', metadata),
  ];
}
