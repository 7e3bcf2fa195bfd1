import type { Format } from '../../dsp/chain/module.ts';
import type { Metadata } from './metadata.ts';

/** One array for each channel, all of one length. Full scale is 1. */
export type Sound = Float64Array[];

export const SAMPLE_FORMATS = ['s8', 's16', 's24', 's32', 'f32', 'f64'] as const;
export type SampleFormat = (typeof SAMPLE_FORMATS)[number];

export const bitsOf = (format: SampleFormat): number => Number(format.slice(1));
export const isFloat = (format: SampleFormat): boolean => format.startsWith('f');
/** The smallest format that holds integers of so many bits. */
export const integerFormat = (bits: number): SampleFormat => SAMPLE_FORMATS[Math.ceil(bits / 8) - 1];

/** The length of the blocks in which files are read. */
export const BLOCK_FRAMES = 16384;

export interface AudioReader extends Format {
  /** For people: "WAV, 24-bit". */
  readonly description: string;
  /** The smallest format that holds its samples exactly. A lossy codec has none. */
  readonly sampleFormat?: SampleFormat;
  /** The length, where it is certain before reading. */
  readonly frames?: number;
  readonly metadata: Metadata;
  /** What was wrong with the file. Complete once `blocks` has ended. */
  readonly warnings: string[];
  /** The sound, once. A block may be changed, and is valid until the next is asked for. */
  readonly blocks: AsyncIterable<Sound>;
}

export interface AudioSpec extends Format {
  readonly sampleFormat: SampleFormat;
  /** The length if it is known, for the header of a pipe. */
  readonly frames?: number;
  readonly metadata: Metadata;
}

/** Takes interleaved samples: integers of the format's size, or floats. */
export interface Encoder {
  write(samples: Samples): Promise<void>;
  finish(): Promise<void>;
}

export type Samples = Int32Array | Float32Array | Float64Array;

export function truncationWarning(frames: number, promisedFrames: number, rateHz: number): string {
  const seconds = (count: number): string => (count / rateHz).toFixed(3);
  return `the file is truncated: it holds ${seconds(frames)} s of ${seconds(promisedFrames)} s, and was read as far as it goes`;
}
