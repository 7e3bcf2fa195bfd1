// What ffprobe says of a file.
import { noMetadata, type Metadata, type Tag } from '../../metadata.ts';
import { outputOf, run, type ForeignFile } from './run.ts';

type Tags = Readonly<Record<string, string>>;

export interface Stream {
  readonly index: number;
  readonly codec_type: string;
  readonly codec_name?: string;
  readonly sample_fmt?: string;
  readonly channel_layout?: string;
  readonly bits_per_raw_sample?: string;
  readonly start_time?: string;
  readonly duration?: string;
  readonly disposition?: { readonly default?: number; readonly attached_pic?: number };
}

export interface Probe {
  readonly streams: readonly Stream[];
  readonly format: { readonly start_time?: string; readonly duration?: string; readonly tags?: Tags };
  readonly chapters?: readonly { readonly start_time: string; readonly tags?: Tags }[];
}

/** ffmpeg's names for tags, where Vorbis comments have others. */
const TAG_NAMES: Tags = { ALBUM_ARTIST: 'ALBUMARTIST', TRACK: 'TRACKNUMBER', DISC: 'DISCNUMBER', PUBLISHER: 'LABEL' };
/** These describe the container or the coded stream. */
const TECHNICAL_TAG =
  /^(MAJOR_BRAND|MINOR_VERSION|COMPATIBLE_BRANDS|ENCODER|ITUNSMPB|GAPLESS_PLAYBACK|MEDIA_TYPE|DURATION)$/;
const PICTURE_TYPES: Tags = { mjpeg: 'image/jpeg', png: 'image/png' };
const FRONT_COVER = 3;

export async function probe(file: ForeignFile): Promise<Probe> {
  const json = await outputOf(run('ffprobe', file, ['-show_streams', '-show_format', '-show_chapters', '-of', 'json']));
  return JSON.parse(json.toString()) as Probe;
}

export async function metadataOf(
  file: ForeignFile,
  { streams, format, chapters = [] }: Probe,
  rateHz: number,
): Promise<Metadata> {
  const tags = Object.entries(format.tags ?? {})
    .map(([name, value]): Tag => [TAG_NAMES[name.toUpperCase()] ?? name.toUpperCase(), value])
    .filter(([name]) => !TECHNICAL_TAG.test(name));
  const markers = chapters.map(({ start_time: seconds, tags }, at) => ({
    id: at + 1,
    frame: Math.max(0, Math.round(Number(seconds) * rateHz)),
    frames: 0,
    label: tags?.title ?? '',
    note: '',
  }));
  const metadata = { ...noMetadata(), tags, markers };
  const cover = streams.find(({ disposition }) => disposition?.attached_pic);
  const mime = PICTURE_TYPES[cover?.codec_name ?? ''];
  if (cover && mime) {
    const copy = ['-map', `0:${cover.index}`, '-c', 'copy', '-frames:v', '1', '-f', 'image2pipe', '-'];
    metadata.pictures.push({
      type: FRONT_COVER,
      mime,
      description: '',
      data: await outputOf(run('ffmpeg', file, copy)),
    });
  }
  return metadata;
}
