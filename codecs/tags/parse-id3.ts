// Apart from id3.ts, so that a page which only reads audio does not bundle the parser.
import { pack } from '../bytes.ts';
import type { Picture, Tag } from '../metadata.ts';
import { PROSE_FRAMES, TEXT_FRAMES } from './id3.ts';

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
