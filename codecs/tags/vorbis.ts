// Vorbis comments and pictures, as FLAC and Ogg files hold them (RFC 9639, sections 8.6 and 8.8).
import { Buffer } from 'buffer';
import { pack, u32be, u32le } from '../bytes.ts';
import type { Marker, Metadata, Picture, Tag } from '../metadata.ts';

export function readPicture(body: Buffer): Picture {
  let at = 4;
  function field(): Buffer {
    const start = at + 4;
    at = start + body.readUInt32BE(at);
    return body.subarray(start, at);
  }
  const mime = field().toString();
  const description = field().toString();
  at += 16;
  return { type: body.readUInt32BE(0), mime, description, data: field() };
}

/** The picture's size and colours are left at zero, for unknown. */
export function packPicture({ type, mime, description, data }: Picture): Buffer {
  const field = (bytes: Uint8Array): Buffer => pack(u32be(bytes.length), bytes);
  return pack(u32be(type), field(pack(mime)), field(pack(description)), Buffer.alloc(16), field(data));
}

/** Markers are chapters: CHAPTER001=00:01:30.500 and CHAPTER001NAME=Chorus. */
export function readComments(body: Buffer, rateHz: number, { tags, markers, pictures }: Metadata): void {
  const comments: Tag[] = [];
  let at = 4 + body.readUInt32LE(0);
  const count = body.readUInt32LE(at);
  at += 4;
  for (let n = 0; n < count; n++) {
    const end = at + 4 + body.readUInt32LE(at);
    const [name, ...value] = body.toString('utf8', at + 4, end).split('=');
    comments.push([name.toUpperCase(), value.join('=')]);
    at = end;
  }
  const byName = new Map(comments);
  const timeOf = (name: string): RegExpExecArray | null =>
    /^CHAPTER\d+$/.test(name) ? /^(\d+):(\d+):(\d+(?:\.\d+)?)$/.exec(byName.get(name) ?? '') : null;
  for (const [name, value] of comments) {
    const time = timeOf(name);
    if (time) {
      const seconds = time.slice(1).reduce((sum, part) => 60 * sum + Number(part), 0);
      const label = byName.get(`${name}NAME`) ?? '';
      markers.push({ id: markers.length + 1, frame: Math.round(seconds * rateHz), frames: 0, label, note: '' });
    } else if (name === 'METADATA_BLOCK_PICTURE') pictures.push(readPicture(Buffer.from(value, 'base64')));
    else if (!timeOf(name.replace(/NAME$/, ''))) tags.push([name, value]);
  }
}

function chapter({ frame, label }: Marker, index: number, rateHz: number): Tag[] {
  const name = `CHAPTER${String(index + 1).padStart(3, '0')}`;
  const ms = Math.round((1000 * frame) / rateHz);
  const hours = String(Math.floor(ms / 3_600_000)).padStart(2, '0');
  return [
    [name, hours + new Date(ms).toISOString().slice(13, 23)],
    [`${name}NAME`, label],
  ];
}

export function packComments({ tags, markers }: Metadata, rateHz: number): Buffer {
  const field = (text: string): Buffer => pack(u32le(Buffer.byteLength(text)), text);
  const chapters = markers
    .toSorted((a, b) => a.frame - b.frame)
    .flatMap((marker, index) => chapter(marker, index, rateHz));
  const comments = [...tags, ...chapters].map(([name, value]) => field(`${name.replace(/[^ -<>-}]/g, '_')}=${value}`));
  return pack(field('Bantam'), u32le(comments.length), ...comments);
}
