// ID3 tags, which MP3 files have and WAV and AIFF files borrow.
import type { Input } from '../../files/input.ts';
import { hasText, pack } from '../bytes.ts';
import { MAX_METADATA_BYTES } from '../chunks.ts';
import { tagText, type Chunk, type Metadata, type Picture, type Tag } from '../metadata.ts';

const TEXT_FRAMES = new Map(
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
const PROSE_FRAMES = new Map(Object.entries({ COMMENT: 'COMM', LYRICS: 'USLT' }));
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

/** Reads an ID3v2 tag, or the 128 bytes of an ID3v1 tag. */
export async function parseId3(bytes: Buffer): Promise<{ tags: Tag[]; pictures: Picture[] }> {
  const { parseBuffer } = await import('music-metadata');
  const { common, native } = await parseBuffer(pack(bytes), 'audio/mpeg');
  const numbered = ({ no, of }: { no: number | null; of: number | null }): unknown => no && (of ? `${no}/${of}` : no);
  const special: Record<string, unknown> = {
    ARTIST: common.artists,
    DATE: common.date ?? common.year,
    TRACKNUMBER: numbered(common.track),
    DISCNUMBER: numbered(common.disk),
    ENCODED_BY: common.encodedby,
    ENCODER: common.encodersettings,
    COMMENT: common.comment?.filter(({ descriptor }) => !descriptor?.startsWith('iTun')).map(({ text }) => text),
    LYRICS: common.lyrics?.map(({ text }) => text),
  };
  const usual = [...TEXT_FRAMES.keys(), ...PROSE_FRAMES.keys()].map((name) => ({
    name,
    value: special[name] ?? (common as unknown as Record<string, unknown>)[name.toLowerCase()],
  }));
  const own = Object.values(native)
    .flat()
    .flatMap(({ id, value }) =>
      /^TXXX?:/.test(id) ? [{ name: id.slice(id.indexOf(':') + 1).toUpperCase(), value }] : [],
    );
  return {
    tags: [...usual, ...own].flatMap(({ name, value }) =>
      [value].flat().flatMap((one): Tag[] => (one ? [[name, String(one)]] : [])),
    ),
    pictures: (common.picture ?? []).map(({ type, format, description = '', data }) => ({
      type: type === 'Cover (front)' ? 3 : type === 'Cover (back)' ? 4 : 0,
      mime: format,
      description,
      data,
    })),
  };
}
