// What the studio's page asks of its server.
import type { Preset } from '../presets/format.ts';

export const MIN_PRESETS = 2;
export const MAX_PRESETS = 6;
export const MAX_TRACKS = 12;
export const MIN_PASSAGE_SECONDS = 1;
export const MAX_PASSAGE_SECONDS = 60;
export const MAX_TEXT_LENGTH = 100;

export interface TrackInfo {
  /** The SHA-256 of the file. */
  readonly id: string;
  readonly name: string;
  readonly rateHz: number;
  readonly channels: number;
  readonly frames: number;
  readonly warnings: readonly string[];
}

export interface Export {
  /** To download, from the page's own folder. */
  readonly path: string;
  readonly name: string;
  readonly warnings: readonly string[];
}

export interface NewTest {
  readonly title: string;
  readonly passages: readonly { readonly track: string; readonly startSeconds: number; readonly seconds: number }[];
  readonly presets: readonly Preset[];
}

export interface TestInfo {
  /** Its file's name in the folder of results. */
  readonly id: string;
  readonly title: string;
  readonly tracks: readonly string[];
  readonly presets: readonly string[];
  readonly pairs: number;
  readonly listeners: readonly { readonly id: string; readonly name: string; readonly answered: number }[];
}

export interface TestList {
  readonly folder: string;
  readonly tests: readonly TestInfo[];
  /** Why a file in the folder could not be read. */
  readonly faults: readonly string[];
}

/** A listener's next pair. It says nothing of the presets. */
export interface NextPair {
  /** Its place in the listener's order; equal to `pairs` once all are answered. */
  readonly place: number;
  readonly pairs: number;
  readonly track?: { readonly name: string; readonly rateHz: number; readonly channels: number };
}

/** The endings of audio and video files, for the page's file chooser and for finding them in a folder. */
export const AUDIO_EXTENSIONS: readonly string[] = `
  .wav .wave .bwf .rf64 .aif .aiff .aifc .flac .mp2 .mp3 .ogg .oga .opus
  .m4a .m4b .m4r .aac .caf .w64 .wv .mka .wma .ac3 .eac3 .ape .au .amr
  .mp4 .m4v .mov .3gp .mkv .webm .ogv .avi .mts .m2ts .mpg .mpeg .vob .wmv .flv .mxf
`
  .trim()
  .split(/\s+/);
