// The 4-bit codecs of WAV files. Each packet starts afresh from a small header for each channel.
import { UserError } from './errors.ts';
import type { Codec } from './pcm.ts';
import type { Sound } from './types.ts';

/** IMA Recommended Practices for Enhancing Digital Audio Compatibility (1992), appendix D. */
const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118,
  130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060,
  1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484,
  7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];
const IMA_MOVES = [-1, -1, -1, -1, 2, 4, 6, 8];
const MS_ADAPTATION = [230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230];
const MS_PREDICTORS = [
  [256, 0],
  [512, -256],
  [0, 0],
  [192, 64],
  [240, 0],
  [460, -208],
  [392, -232],
];

const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));

/** Decodes one channel of one packet, as integers. */
type ChannelDecoder = (packet: Buffer, channel: number, channels: number, to: Float64Array) => void;

const decodeIma: ChannelDecoder = (packet, channel, channels, to) => {
  let index = Math.min(packet[4 * channel + 2], 88);
  to[0] = packet.readInt16LE(4 * channel);
  for (let n = 0; n < to.length - 1; n++) {
    // The channels take turns of four bytes.
    const byte = packet[4 * (channels * (1 + (n >> 3)) + channel) + ((n & 7) >> 1)];
    const code = n & 1 ? byte >> 4 : byte & 15;
    // The exact product, as ffmpeg 5 has it. Decoders that shift and add instead differ by a fraction of a step.
    const change = ((2 * (code & 7) + 1) * IMA_STEPS[index]) >> 3;
    to[n + 1] = clamp(to[n] + (code & 8 ? -change : change), -32768, 32767);
    index = clamp(index + IMA_MOVES[code & 7], 0, 88);
  }
};

const decodeMicrosoft: ChannelDecoder = (packet, channel, channels, to) => {
  const field = (place: number): number => packet.readInt16LE(channels * (1 + 2 * place) + 2 * channel);
  const [first, second] = MS_PREDICTORS[Math.min(packet[channel], 6)];
  let step = field(0);
  to[0] = field(2);
  to[1] = field(1);
  for (let n = 2, nibble = channel; n < to.length; n++, nibble += channels) {
    const byte = packet[7 * channels + (nibble >> 1)];
    const code = nibble & 1 ? byte & 15 : byte >> 4;
    const predicted = Math.trunc((first * to[n - 1] + second * to[n - 2]) / 256);
    to[n] = clamp(predicted + (code & 8 ? code - 16 : code) * step, -32768, 32767);
    step = clamp((MS_ADAPTATION[code] * step) >> 8, 16, 2 ** 21);
  }
};

const KINDS = {
  'IMA ADPCM': { decode: decodeIma, headerBytes: 4, headerFrames: 1, groupBytes: 4 },
  'Microsoft ADPCM': { decode: decodeMicrosoft, headerBytes: 7, headerFrames: 2, groupBytes: 1 },
};

export function adpcmCodec(name: keyof typeof KINDS, packetBytes: number, channels: number): Codec {
  const { decode, headerBytes, headerFrames, groupBytes } = KINDS[name];
  function framesInPacket(bytes: number): number {
    const groups = Math.floor((bytes / channels - headerBytes) / groupBytes);
    return groups < 0 ? 0 : headerFrames + 2 * groupBytes * groups;
  }
  const packetFrames = framesInPacket(packetBytes);
  if (packetFrames === 0) throw new UserError(`its header is damaged: it gives ${packetBytes} bytes to a packet`);
  return {
    name,
    sampleFormat: 's16',
    packetBytes,
    framesIn: (bytes) => Math.floor(bytes / packetBytes) * packetFrames + framesInPacket(bytes % packetBytes),
    decode(bytes: Buffer, sound: Sound) {
      sound.forEach((to, channel) => {
        for (let n = 0, at = 0; n < to.length; n += packetFrames, at += packetBytes) {
          decode(bytes.subarray(at), channel, channels, to.subarray(n, n + packetFrames));
        }
        for (let n = 0; n < to.length; n++) to[n] /= 32768;
      });
    },
  };
}
