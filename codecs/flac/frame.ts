// One FLAC frame (RFC 9639, section 9). The decoders on npm fail files of that standard's test set: libflacjs one with
// escaped partitions of zero bits, @wasm-audio-decoders/flac those of 12 bits or with a short last frame.
// Samples are held as doubles, which are exact for the largest prediction (53 bits).
import type { Sound } from '../types.ts';
import { BitReader } from './bits.ts';

export const MAX_FRAME_LENGTH = 65536;
const BIT_DEPTHS = [0, 8, 12, NaN, 16, 20, 24, 32];
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];
const STEREO = { leftSide: 8, sideRight: 9, midSide: 10 };

const crcTable = (polynomial: number, bits: number): Uint16Array =>
  Uint16Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << (bits - 8);
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc >> (bits - 1) ? polynomial : 0)) & (2 ** bits - 1);
    return crc;
  });
const CRC8 = crcTable(0x07, 8);
const CRC16 = crcTable(0x8005, 16);

function check(holds: boolean): void {
  if (!holds) throw new RangeError('Not a valid frame');
}

function readResidual(bits: BitReader, to: Float64Array, order: number): void {
  const method = bits.unsigned(2);
  const partitionLength = to.length >> bits.unsigned(4);
  check(method < 2 && partitionLength >= Math.max(1, order) && to.length % partitionLength === 0);
  for (let n = order, end = partitionLength; end <= to.length; end += partitionLength) {
    const parameter = bits.unsigned(4 + method);
    if (parameter === (method ? 31 : 15)) {
      for (const width = bits.unsigned(5); n < end; n++) to[n] = bits.signed(width);
    }
    for (; n < end; n++) {
      const folded = (bits.unary() << parameter) | bits.unsigned(parameter);
      to[n] = (folded >>> 1) ^ -(folded & 1);
    }
  }
}

function predict(to: Float64Array, coefficients: Float64Array, shift: number): void {
  const scale = 2 ** -shift;
  for (let n = coefficients.length; n < to.length; n++) {
    let sum = 0;
    // The newest sample comes last, so that the sum need not wait for it.
    for (let k = coefficients.length - 1; k >= 0; k--) sum += coefficients[k] * to[n - 1 - k];
    to[n] += Math.floor(sum * scale);
  }
}

function readSubframe(bits: BitReader, to: Float64Array, depth: number): void {
  const type = bits.unsigned(7);
  const wasted = bits.unsigned(1) ? bits.unary() + 1 : 0;
  const width = depth - wasted;
  check(width > 0 && (type < 2 || (type >= 8 && type <= 12) || (type >= 32 && type < 64)));
  if (type === 0) to.fill(bits.signed(width));
  const verbatim = type === 1 ? to.length : type >= 32 ? type - 31 : type & 7;
  for (let n = 0; n < verbatim; n++) to[n] = bits.signed(width);
  if (type >= 8) {
    const precision = type >= 32 ? bits.unsigned(4) + 1 : 0;
    const shift = type >= 32 ? bits.signed(5) : 0;
    const coefficients =
      type >= 32
        ? new Float64Array(verbatim).map(() => bits.signed(precision))
        : new Float64Array(FIXED_PREDICTORS[verbatim]);
    readResidual(bits, to, verbatim);
    predict(to, coefficients, shift);
  }
  if (wasted > 0) scaleBy(to, 2 ** wasted);
}

function scaleBy(samples: Float64Array, factor: number): void {
  for (let n = 0; n < samples.length; n++) samples[n] *= factor;
}

function restoreStereo([first, second]: Sound, coding: number): void {
  for (let n = 0; n < first.length; n++) {
    if (coding === STEREO.midSide) first[n] += Math.ceil(second[n] / 2);
    if (coding === STEREO.sideRight) first[n] += second[n];
    else second[n] = first[n] - second[n];
  }
}

/** A number of up to 36 bits, coded like a character in UTF-8. */
function readCodedNumber(bits: BitReader): number {
  const first = bits.unsigned(8);
  const ones = Math.clz32(~(first << 24));
  let value = first & (127 >> ones);
  for (let n = 1; n < ones; n++) value = 64 * value + (bits.unsigned(8) & 63);
  return value;
}

function readLength(bits: BitReader, code: number): number {
  if (code === 6 || code === 7) return bits.unsigned(code === 6 ? 8 : 16) + 1;
  return code === 1 ? 192 : code < 6 ? 144 << code : 1 << code;
}

export interface Frame {
  readonly sound: Sound;
  /** The number of its first sample if the stream's frames vary in length, and else its own number. */
  readonly number: number;
  readonly variable: boolean;
  /** Where the next frame starts. */
  readonly end: number;
}

function readFrame(bytes: Uint8Array, start: number, streamDepth: number, room: Sound): Frame {
  const bits = new BitReader(bytes, start);
  const variable = (bits.unsigned(16) & 1) === 1;
  const [lengthCode, rateCode, coding, depthCode] = [4, 4, 4, 4].map((size) => bits.unsigned(size));
  const number = readCodedNumber(bits);
  const length = readLength(bits, lengthCode);
  bits.position += (rateCode === 12 ? 8 : rateCode > 12 ? 16 : 0) + 8;
  check(bytes.subarray(start, bits.position / 8).reduce((crc, byte) => CRC8[crc ^ byte], 0) === 0);
  check(coding === room.length - 1 || (room.length === 2 && coding >= STEREO.leftSide && coding <= STEREO.midSide));

  const depth = depthCode < 2 ? streamDepth : BIT_DEPTHS[depthCode >> 1];
  const sideChannel = coding === STEREO.sideRight ? 0 : coding >= STEREO.leftSide ? 1 : -1;
  const sound = room.map((channel) => channel.subarray(0, length));
  sound.forEach((to, channel) => readSubframe(bits, to, depth + Number(channel === sideChannel)));
  const end = Math.ceil(bits.position / 8) + 2;
  let crc = 0;
  for (let at = start; at < end; at++) crc = ((crc << 8) & 0xffff) ^ CRC16[(crc >> 8) ^ bytes[at]];
  check(crc === 0);

  if (sideChannel >= 0) restoreStereo(sound, coding);
  for (const channel of sound) scaleBy(channel, 2 ** (1 - depth));
  return { sound, number, variable, end };
}

export const hasSyncCode = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] === 0xff && bytes[at + 1] >> 1 === 0x7c;

/** Decodes into `room` the frame at `start`, if an intact one is there. Four spare bytes must follow the data. */
export function decodeFrame(bytes: Uint8Array, start: number, streamDepth: number, room: Sound): Frame | undefined {
  try {
    return hasSyncCode(bytes, start) ? readFrame(bytes, start, streamDepth, room) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
