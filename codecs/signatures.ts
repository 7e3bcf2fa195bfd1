// Containers, known by their first bytes.
import { mpegFrameAt } from './lossy/mpeg-frame.ts';

export const SIGNATURE_BYTES = 512;

const OWN = /^((RIFF|RIFX|RF64|BW64)....WAVE|FORM....AIF[FC]|fLaC|OggS|ID3)/s;

/** A container that ffmpeg reads for Bantam. */
export interface ForeignContainer {
  readonly name: string;
  /** ffmpeg's name for its reader. */
  readonly demuxer: string;
  /** The encoder's delay, where ffmpeg does not remove it. */
  readonly delayFrames: number;
}

/* eslint-disable no-control-regex -- these match bytes */
const FOREIGN: readonly (readonly [name: string, demuxer: string, signature: RegExp])[] = [
  // Still pictures (HEIF, AVIF) are in the same kind of box.
  ['MP4', 'mov', /^....(ftyp(?!hei|mif1|avif)|moov|mdat|wide)/s],
  ['AAC', 'aac', /^\xff[\xf0\xf1\xf8\xf9]/],
  ['CAF', 'caf', /^caff/],
  ['Wave64', 'w64', /^riff\x2e\x91/],
  ['WavPack', 'wv', /^wvpk/],
  ['Matroska', 'matroska', /^\x1aE\xdf\xa3/],
  ['AVI', 'avi', /^RIFF....AVI /s],
  ['MPEG-TS', 'mpegts', /^(G.{187}G.{187}G|....G.{191}G.{191}G)/s],
  ['MPEG-PS', 'mpeg', /^\0\0\x01\xba/],
  ['ASF', 'asf', /^0&\xb2u/],
  ['FLV', 'flv', /^FLV\x01/],
  ['MXF', 'mxf', /^\x06\x0e\x2b\x34/],
  ['AC-3', 'ac3', /^\x0bw...[\0-\x57]/s],
  ['E-AC-3', 'eac3', /^\x0bw/],
  ["Monkey's Audio", 'ape', /^MAC /],
  ['AU', 'au', /^\.snd/],
  ['AMR', 'amr', /^#!AMR/],
];
/** Bare AAC states no delay. ffmpeg's encoder has one frame of it, and puts its name at the start of that frame. */
const FFMPEG_AAC = /^\xff[\xf0\xf1\xf8\xf9].{5,12}Lavc/s;
/* eslint-enable no-control-regex */

export function foreignContainer(start: Buffer): ForeignContainer | undefined {
  const text = start.toString('latin1');
  const found = FOREIGN.find(([, , signature]) => signature.test(text));
  return found && { name: found[0], demuxer: found[1], delayFrames: FFMPEG_AAC.test(text) ? 1024 : 0 };
}

export const looksLikeAudio = (start: Buffer): boolean =>
  OWN.test(start.toString('latin1')) ||
  foreignContainer(start) !== undefined ||
  // UTF-16 text starts with bytes that would do for a frame of layer 1.
  (mpegFrameAt(start, 0, false)?.layer ?? 0) > 1;
