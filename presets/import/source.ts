// What the command line and the editor know of a file that is being imported.
import type { Input } from '../../codecs/input.ts';
import type { AudioReader } from '../../codecs/types.ts';
import type { Derived } from '../derive.ts';
import type { CurveOptions } from '../measurement/import.ts';
import type { Preset } from '../schema.ts';
import type { Calibration } from '../sweep/calibration.ts';
import type { NamedTake } from '../sweep/import.ts';
import type { Recording } from '../sweep/take.ts';

export const KINDS = ['response', 'impedance', 'tuning'] as const;
export type Kind = (typeof KINDS)[number];

export interface Choices extends Omit<CurveOptions, 'fileName'> {
  /** For a file that does not say what it holds. */
  readonly kind?: Kind;
  /** A table's column, by name or number from 1; or a channel, `left` or `right`. */
  readonly column?: string;
  /** A workbook's sheet, by name or number from 1. */
  readonly sheet?: string;
  /** The preset that takes a tuning. */
  readonly onto?: Preset;
  /** Of the microphone that recorded the sweep. */
  readonly calibration?: Calibration;
}

export interface Imported extends Derived {
  /** What the file was read as. */
  readonly kind: Kind;
  /** Where that was a guess: what else the file may be. */
  readonly otherKind?: Kind;
}

/** A file that has been decoded, and can now be read in several ways. */
export interface Source {
  /** What it may hold. */
  readonly kinds: readonly Kind[];
  /** What `column` chooses from. */
  readonly parts?: 'columns' | 'channels';
  readonly sheets?: readonly string[];
  /** The files that it names, and that were not found. */
  readonly missing?: readonly string[];
  /** Only a recording of the sweep has this, so that several can be averaged. Throws a BadTake. */
  take?(column?: string): NamedTake;
  /** Throws a PresetError that names the cause. */
  derive(choices: Choices): Imported;
}

/** What differs between the command line and a page. */
export interface Surroundings {
  /** In place of the reader for WAV, AIFF and FLAC. */
  readAudio?(input: Input): Promise<AudioReader>;
  /** For a page, which has no other reader: decodes the whole of a file that is none of those three. */
  decodeOther?(bytes: Uint8Array): Promise<Recording>;
  /** A file that a tuning names. `name` is without its folder. */
  findFile?(name: string): Promise<Uint8Array | undefined>;
}
