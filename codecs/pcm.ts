// Uncompressed and G.711 samples, from and to bytes. Typed arrays are little-endian on every system that Bantam runs on.
import { Buffer } from 'buffer';
import { UserError } from './errors.ts';
import { bitsOf, integerFormat, type SampleFormat, type Samples, type Sound } from './types.ts';

/** Turns packets of a fixed size into audio. */
export interface Codec {
  readonly name: string;
  readonly sampleFormat: SampleFormat;
  readonly packetBytes: number;
  /** How many samples were not finite. */
  silenced?: number;
  /** The frames in so many bytes, a last short packet included. */
  framesIn(bytes: number): number;
  /** May change `bytes`, which start at the start of their buffer. */
  decode(bytes: Buffer<ArrayBuffer>, sound: Sound): void;
}

export interface PcmLayout {
  readonly kind: 'signed' | 'unsigned' | 'float' | 'A-law' | 'mu-law';
  /** Of one sample. */
  readonly bytes: number;
  readonly bigEndian: boolean;
}

/** ITU-T G.711, tables 1 and 2, on a 16-bit scale. */
const G711 = {
  'A-law': (byte: number): number => {
    const code = byte ^ 0x55;
    const segment = (code >> 4) & 7;
    const step = ((code & 15) << 4) + 8;
    return (segment === 0 ? step : (step + 256) << (segment - 1)) * (code & 128 ? 1 : -1);
  },
  'mu-law': (byte: number): number => {
    const code = ~byte;
    return (((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132) * (code & 128 ? -1 : 1);
  },
};

function swapBytes(bytes: Buffer, size: number): void {
  if (size === 2) bytes.swap16();
  else if (size === 4) bytes.swap32();
  else if (size === 8) bytes.swap64();
  else if (size === 3) {
    for (let at = 0; at < bytes.length; at += 3) {
      const first = bytes[at];
      bytes[at] = bytes[at + 2];
      bytes[at + 2] = first;
    }
  }
}

function deinterleave(samples: ArrayLike<number>, scale: number, sound: Sound): void {
  const channels = sound.length;
  for (let channel = 0; channel < channels; channel++) {
    const to = sound[channel];
    for (let n = 0, at = channel; n < to.length; n++, at += channels) to[n] = samples[at] * scale;
  }
}

/** Reads the top three bytes of each sample, and the bytes below them if it has more. */
function decodeWide(bytes: Buffer, size: number, sound: Sound): void {
  const stride = size * sound.length;
  sound.forEach((to, channel) => {
    for (let n = 0, top = size * (channel + 1) - 1; n < to.length; n++, top += stride) {
      let value = ((bytes[top] << 24) | (bytes[top - 1] << 16) | (bytes[top - 2] << 8)) / 2 ** 31;
      for (let k = 3, weight = 2 ** -31; k < size; k++, weight /= 256) value += bytes[top - k] * weight;
      to[n] = value;
    }
  });
}

/** Gives the number of samples that were not finite, and became zero. */
function decodeFloats(samples: Float32Array | Float64Array, sound: Sound): number {
  if (sound.length > 2) {
    deinterleave(samples, 1, sound);
    return sound[0].reduce((silenced, _, n) => silenced + silenceFrame(sound, n), 0);
  }
  // Mono goes through the same loop, as both channels.
  const [left, right = left] = sound;
  const last = sound.length - 1;
  let silenced = 0;
  for (let n = 0, at = 0; n < left.length; n++, at += last + 1) {
    const sum = (left[n] = samples[at]) + (right[n] = samples[at + last]);
    if (sum - sum !== 0) silenced += silenceFrame(sound, n);
  }
  return silenced;
}

function silenceFrame(sound: Sound, n: number): number {
  let silenced = 0;
  for (const channel of sound) {
    if (Number.isFinite(channel[n])) continue;
    channel[n] = 0;
    silenced++;
  }
  return silenced;
}

function integerDecoder({ kind, bytes: size }: PcmLayout): Codec['decode'] {
  if (size === 2) return ({ buffer }, sound) => deinterleave(new Int16Array(buffer), 2 ** -15, sound);
  if (size > 2) return (bytes, sound) => decodeWide(bytes, size, sound);
  const linear = (byte: number): number => (kind === 'signed' ? byte : byte - 128) << 8;
  const table = Int16Array.from({ length: 256 }, (_, byte) =>
    (kind === 'A-law' || kind === 'mu-law' ? G711[kind] : linear)(byte),
  );
  return (bytes, sound) =>
    deinterleave(
      new Int16Array(bytes).map((byte) => table[byte]),
      2 ** -15,
      sound,
    );
}

export function pcmCodec(layout: PcmLayout, channels: number): Codec {
  const { kind, bytes: size, bigEndian } = layout;
  const companded = kind === 'A-law' || kind === 'mu-law';
  if (kind === 'float' ? size !== 4 && size !== 8 : !(Number.isInteger(size) && size >= 1 && size <= 8)) {
    throw new UserError(`its header is damaged: it gives ${8 * size} bits to a sample`);
  }
  const decodeIntegers = integerDecoder(layout);
  const linearFormat = size > 4 ? 'f64' : kind === 'float' ? 'f32' : integerFormat(8 * size);
  return {
    name: companded ? kind : `${8 * size}-bit${kind === 'float' ? ' float' : ''}`,
    sampleFormat: companded ? 's16' : linearFormat,
    packetBytes: size * channels,
    framesIn: (bytes) => Math.floor(bytes / (size * channels)),
    decode(bytes, sound) {
      if (bigEndian) swapBytes(bytes.subarray(0, sound[0].length * channels * size), size);
      if (kind !== 'float') return decodeIntegers(bytes, sound);
      const samples = size === 4 ? new Float32Array(bytes.buffer) : new Float64Array(bytes.buffer);
      this.silenced = (this.silenced ?? 0) + decodeFloats(samples, sound);
    },
  };
}

/** Packs samples into bytes, in place. 8-bit samples are unsigned in a little-endian file and signed in a big-endian one. */
export function packSamples(samples: Samples, format: SampleFormat, bigEndian: boolean): Buffer {
  const size = bitsOf(format) / 8;
  const bytes = Buffer.from(samples.buffer, samples.byteOffset, samples.length * size);
  if (size < 4) {
    const offset = size === 1 && !bigEndian ? 128 : 0;
    for (let n = 0, at = 0; n < samples.length; n++) {
      const value = samples[n] + offset;
      bytes[at++] = value;
      if (size > 1) bytes[at++] = value >> 8;
      if (size > 2) bytes[at++] = value >> 16;
    }
  }
  if (bigEndian) swapBytes(bytes, size);
  return bytes;
}
