// What a file holds beside its audio. Within one container it is copied chunk by chunk; between two it is translated.
import type { Container } from './containers.ts';

/** Named as in Vorbis comments: TITLE, ARTIST and so on. */
export type Tag = readonly [name: string, value: string];

export interface Marker {
  readonly id: number;
  readonly frame: number;
  /** The length of a region; 0 for a point. */
  frames: number;
  label: string;
  note: string;
}

export interface Picture {
  /** By ID3v2's list: 3 is the front cover. */
  readonly type: number;
  readonly mime: string;
  readonly description: string;
  readonly data: Uint8Array;
}

/** A WAV or AIFF chunk, or a FLAC metadata block with its type number as id. */
export interface Chunk {
  readonly id: string;
  readonly body: Buffer;
}

export interface Metadata {
  readonly tags: Tag[];
  readonly markers: Marker[];
  readonly pictures: Picture[];
  /** ID3 tags as they were found. They are parsed only when they have to be translated. */
  readonly id3: Buffer[];
  /** The container that `chunks` belong in. */
  readonly container?: Container;
  readonly chunks: Chunk[];
}

export const noMetadata = (container?: Container): Metadata => ({
  tags: [],
  markers: [],
  pictures: [],
  id3: [],
  container,
  chunks: [],
});

/** All values of a tag as one text; empty if there is none. */
export const tagText = (tags: readonly Tag[], name: string): string =>
  tags.flatMap(([key, value]) => (key === name ? [value] : [])).join('; ');

/** Runs a parser of metadata. If the data end too soon, what it had found stays and the audio is still read. */
export function tolerating(what: string, warnings: string[], parse: () => void): void {
  try {
    parse();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    warnings.push(`its ${what} is damaged, and may not be kept whole`);
  }
}
