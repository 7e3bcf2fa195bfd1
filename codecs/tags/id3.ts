// ID3 tags, which MP3 files have and WAV and AIFF files borrow.
import { Buffer } from 'buffer';
import { hasText, pack } from '../bytes.ts';
import { MAX_METADATA_BYTES } from '../chunks.ts';
import type { Input } from '../input.ts';
import { tagText, type Chunk, type Metadata } from '../metadata.ts';

export const TEXT_FRAMES = new Map(
  Object.entries({
    TITLE: 'TIT2',
    SUBTITLE: 'TIT3',
    GROUPING: 'TIT1',
    ARTIST: 'TPE1',
    ALBUMARTIST: 'TPE2',
    CONDUCTOR: 'TPE3',
    REMIXER: 'TPE4',
    ALBUM: 'TALB',
    COMPOSER: 'TCOM',
    LYRICIST: 'TEXT',
    DATE: 'TDRC',
    ORIGINALDATE: 'TDOR',
    GENRE: 'TCON',
    TRACKNUMBER: 'TRCK',
    DISCNUMBER: 'TPOS',
    COPYRIGHT: 'TCOP',
    LABEL: 'TPUB',
    ISRC: 'TSRC',
    BPM: 'TBPM',
    KEY: 'TKEY',
    LANGUAGE: 'TLAN',
    ENCODED_BY: 'TENC',
    ENCODER: 'TSSE',
  }),
);
/** Frames with a language and a description before their text. */
export const PROSE_FRAMES = new Map(Object.entries({ COMMENT: 'COMM', LYRICS: 'USLT' }));
const UTF8 = '\x03';

export const isId3Chunk = ({ id }: Chunk): boolean => id.toLowerCase() === 'id3 ';

/** Sizes have seven bits to a byte. */
const packSize = (size: number): Buffer => Buffer.from([21, 14, 7, 0].map((shift) => (size >> shift) & 127));
const frame = (id: string, body: Buffer): Buffer => pack(id, packSize(body.length), '\0\0', body);

function tagFrame(name: string, text: string): Buffer {
  const id = TEXT_FRAMES.get(name);
  if (id) return frame(id, pack(UTF8, text));
  const prose = PROSE_FRAMES.get(name);
  return prose ? frame(prose, pack(UTF8, 'XXX\0', text)) : frame('TXXX', pack(UTF8, name, '\0', text));
}

/** An ID3v2.4 tag as a chunk; none if there is nothing to put in it. */
export function id3Chunks(id: string, { tags, pictures }: Metadata): Chunk[] {
  const frames = pack(
    ...[...new Set(tags.map(([name]) => name))].map((name) => tagFrame(name, tagText(tags, name))),
    ...pictures.map(({ type, mime, description, data }) =>
      frame('APIC', pack(UTF8, mime, Buffer.of(0, type), description, '\0', data)),
    ),
  );
  return frames.length > 0 ? [{ id, body: pack('ID3\x04\0\0', packSize(frames.length), frames) }] : [];
}

/** Reads past the ID3v2 tags at the start of a file. */
export async function takeLeadingId3(input: Input): Promise<Buffer[]> {
  const found: Buffer[] = [];
  for (let header; hasText((header = await input.peek(10)), 'ID3') && header.length === 10;) {
    const footerBytes = header[5] & 16 ? 10 : 0;
    const size = 10 + header.subarray(6).reduce((sum, byte) => (sum << 7) | (byte & 127), 0) + footerBytes;
    if (size > MAX_METADATA_BYTES) await input.seek(input.position + size);
    else found.push(await input.read(size));
  }
  return found;
}
