import { expect, test } from 'vitest';
import { decodeFrame } from '../../codecs/flac/frame.ts';

const field = (value, bits) => BigInt.asUintN(bits, BigInt(value)).toString(2).padStart(bits, '0');

/** Appends the remainder of a long division. */
function withCrc(bits, polynomial, width) {
  const step = (rest, bit) => (2 * rest + Number(bit)) ^ (rest >> (width - 1) ? polynomial : 0);
  return bits + field([...(bits + '0'.repeat(width))].reduce(step, 0), width);
}

// ffmpeg 5 writes none of these features, so the frame is spelt out from RFC 9639, section 9.
test('a 32-bit frame of variable length, with a 33-bit side channel and an escaped partition of zero bits', () => {
  const [highest, lowest] = [2 ** 31 - 1, -(2 ** 31)];
  const header = ['1111111111111001', '0110', '0000', '1000', '1110', '11000010', '10000001', field(2, 8)];
  const left = ['0', '001001', '0', field(highest, 32), '00', '0000', '1111', '00000'];
  const side = ['0', '000001', '0', ...[highest - lowest, 0, 1].map((value) => field(value, 33))];
  const body = withCrc(header.join(''), 0x107, 8) + left.join('') + side.join('');
  const bits = withCrc(body.padEnd(8 * Math.ceil(body.length / 8), '0'), 0x18005, 16);
  const bytes = Uint8Array.from([...bits.match(/.{8}/g).map((byte) => parseInt(byte, 2)), 0, 0, 0, 0]);

  const frame = decodeFrame(bytes, 0, 32, [new Float64Array(8), new Float64Array(8)]);
  expect(frame).toMatchObject({ variable: true, number: 129, end: bits.length / 8 });
  expect(frame.sound.map((x) => Array.from(x, (sample) => sample * 2 ** 31))).toEqual([
    [highest, highest, highest],
    [lowest, highest, highest - 1],
  ]);
});
