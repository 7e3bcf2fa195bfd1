// The frame headers of MPEG audio (ISO/IEC 11172-3 and 13818-3).
import type { Format } from '../../dsp/chain/module.ts';

/** By layer, in kb/s. */
const MPEG1_BITRATES = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
const MPEG2_BITRATES = [
  [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];

export interface MpegFrame extends Format {
  readonly layer: number;
  readonly bytes: number;
}

/** The frame that starts at `at`, if one does. With `confirm`, only if another like it follows. */
export function mpegFrameAt(bytes: Buffer, at: number, confirm: boolean): MpegFrame | undefined {
  if (at + 4 > bytes.length || bytes[at] !== 0xff || bytes[at + 1] < 0xe0) return undefined;
  const divisor = [4, NaN, 2, 1][(bytes[at + 1] >> 3) & 3];
  const layer = 4 - ((bytes[at + 1] >> 1) & 3);
  const rateHz = [44100, 48000, 32000, NaN][(bytes[at + 2] >> 2) & 3] / divisor;
  const bitrates = divisor === 1 ? MPEG1_BITRATES[layer - 1] : MPEG2_BITRATES[Math.min(layer - 1, 1)];
  const kilobits = layer < 4 && bitrates[(bytes[at + 2] >> 4) - 1];
  if (!kilobits || !rateHz) return undefined;
  const length = layer === 1 ? 384 : layer === 3 && divisor > 1 ? 576 : 1152;
  const slotBytes = layer === 1 ? 4 : 1;
  const size = slotBytes * (Math.floor((125 * kilobits * length) / (rateHz * slotBytes)) + ((bytes[at + 2] >> 1) & 1));
  if (confirm) {
    const next = mpegFrameAt(bytes, at + size, false);
    if (next?.rateHz !== rateHz || next.layer !== layer) return undefined;
  }
  return { rateHz, channels: bytes[at + 3] >> 6 === 3 ? 1 : 2, layer, bytes: size };
}
