// The broadcast extension of BWF (EBU Tech 3285). In other containers its fields are tags.
import { Buffer } from 'buffer';
import { fitText, pack, readText } from '../bytes.ts';
import { tagText, type Tag } from '../metadata.ts';

const TEXT_FIELDS = [
  ['DESCRIPTION', 0, 256],
  ['ORIGINATOR', 256, 32],
  ['ORIGINATOR_REFERENCE', 288, 32],
  ['ORIGINATION_DATE', 320, 10],
  ['ORIGINATION_TIME', 330, 8],
] as const;
const TIME_REFERENCE_AT = 338;
const VERSION_AT = 346;
const LOUDNESS_AT = 412;
const HISTORY_AT = 602;

export function bextTags(bext: Buffer): Tag[] {
  return [
    ...TEXT_FIELDS.map(([name, at, length]): Tag => [name, readText(bext.subarray(at, at + length))]),
    ['TIME_REFERENCE', String(bext.readBigUInt64LE(TIME_REFERENCE_AT))],
    ['CODING_HISTORY', readText(bext.subarray(HISTORY_AT))],
  ];
}

export const BEXT_TAG_NAMES = bextTags(Buffer.alloc(HISTORY_AT)).map(([name]) => name);

/** Undefined unless the tags hold a time stamp. */
export function bextFromTags(tags: readonly Tag[]): Buffer | undefined {
  const stamp = tagText(tags, 'TIME_REFERENCE');
  if (!/^\d{1,19}$/.test(stamp)) return undefined;
  const bext = Buffer.alloc(HISTORY_AT);
  for (const [name, at, length] of TEXT_FIELDS) bext.set(fitText(tagText(tags, name), length), at);
  bext.writeBigUInt64LE(BigInt(stamp), TIME_REFERENCE_AT);
  return pack(bext, tagText(tags, 'CODING_HISTORY'));
}

/** The chunk for audio that was processed: the time stamp in frames of the new rate, and the loudness marked unknown. */
export function updateBext(original: Buffer, rateRatio: number): Buffer {
  const bext = Buffer.from(original);
  if (bext.length < HISTORY_AT) return bext;
  const stamp = Math.round(Number(bext.readBigUInt64LE(TIME_REFERENCE_AT)) * rateRatio);
  bext.writeBigUInt64LE(BigInt.asUintN(64, BigInt(stamp)), TIME_REFERENCE_AT);
  if (bext.readUInt16LE(VERSION_AT) >= 2) bext.fill(Buffer.of(0xff, 0x7f), LOUDNESS_AT, LOUDNESS_AT + 10);
  return bext;
}
