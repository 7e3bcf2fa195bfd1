import { MAX_RATE_HZ, MIN_RATE_HZ } from '../dsp/chain/chain.ts';
import type { Format } from '../dsp/chain/module.ts';
import { UserError } from './errors.ts';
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

const MAX_CHANNELS = 8;

/** A loudspeaker of a surround layout, by the names of WAV's channel mask: front left, front right, and so on. */
export type Speaker = 'FL' | 'FR' | 'FC' | 'LFE' | 'BL' | 'BR' | 'FLC' | 'FRC' | 'BC' | 'SL' | 'SR';

export interface AudioReader extends Format {
  /** For people: "WAV, 24-bit". */
  readonly description: string;
  /** The smallest format that holds its samples exactly. A lossy codec has none. */
  readonly sampleFormat?: SampleFormat;
  /** For more than two channels, where the file says it. */
  readonly speakers?: readonly Speaker[];
  /** Whether `channels` is no longer the file's own number. */
  readonly remixed?: boolean;
  /** The length, where it is certain before reading. */
  readonly frames?: number;
  readonly metadata: Metadata;
  /** What was wrong with the file. Complete once `blocks` has ended. */
  readonly warnings: string[];
  /** The audio, once. A block may be changed, and is valid until the next is asked for. */
  readonly blocks: AsyncIterable<Sound>;
  /** The share that has been read, where the input's position does not show it. */
  progress?(): number;
}

export interface AudioSpec extends Format {
  readonly sampleFormat: SampleFormat;
  /** The length if it is known, for the header of a pipe. */
  readonly frames?: number;
  readonly metadata?: Metadata;
}

export interface Output {
  /** The bytes may be reused once this has resolved. */
  write(bytes: Uint8Array): Promise<void>;
  /** Overwrites earlier bytes. A pipe cannot. */
  patch?(bytes: Uint8Array, position: number): void;
  commit(): void;
  /** Drops whatever was not committed. Call it in a `finally`. */
  close(): void;
}

/** Takes interleaved samples: integers of the format's size, or floats. */
export interface Encoder {
  write(samples: Samples): Promise<void>;
  finish(): Promise<void>;
}

export type Samples = Int32Array | Float32Array | Float64Array;

/** Refuses what cannot be read. Readers call it before they size anything by the format. */
export function checkFormat(format: Format): Format {
  const { rateHz, channels } = format;
  if (!(channels >= 1 && channels <= MAX_CHANNELS))
    throw new UserError(`it has ${channels} channels, and Bantam reads 1 to ${MAX_CHANNELS}`);
  if (!(rateHz >= 1 && rateHz <= 8 * MAX_RATE_HZ))
    throw new UserError(`its header is damaged: it gives a rate of ${rateHz} Hz`);
  return format;
}

export const nearestChainRate = (rateHz: number): number => Math.min(MAX_RATE_HZ, Math.max(MIN_RATE_HZ, rateHz));

export const secondsText = (frames: number, rateHz: number): string => `${(frames / rateHz).toFixed(3)} s`;

export function truncationWarning(frames: number, promisedFrames: number | undefined, rateHz: number): string {
  const whole = promisedFrames ? ` of ${secondsText(promisedFrames, rateHz)}` : '';
  return `it is truncated, and was read as far as it goes: ${secondsText(frames, rateHz)}${whole}`;
}

export const damageWarning = (frame: number, rateHz: number): string =>
  `it is damaged, first near ${secondsText(frame, rateHz)}: some of its audio is missing`;
