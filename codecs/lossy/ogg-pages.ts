// The Ogg container (RFC 3533).
import { Buffer } from 'buffer';
import { hasText } from '../bytes.ts';
import type { Input } from '../input.ts';

const HEADER_BYTES = 27;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

export interface OggPage {
  /** The packets that end on this page. */
  readonly packets: Buffer[];
  readonly serial: number;
  readonly granule: number;
  readonly first: boolean;
  readonly last: boolean;
  /** Whether something unreadable stood before it. */
  readonly afterDamage: boolean;
}

function hasValidCrc(page: Buffer): boolean {
  let crc = 0;
  for (let at = 0; at < page.length; at++)
    crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ (at >= 22 && at < 26 ? 0 : page[at])];
  return crc === page.readInt32LE(22);
}

const lacingOf = (page: Buffer): Buffer => page.subarray(HEADER_BYTES, HEADER_BYTES + page[HEADER_BYTES - 1]);

async function peekPage(input: Input): Promise<Buffer | undefined> {
  const header = await input.peek(HEADER_BYTES + 255);
  if (header.length < HEADER_BYTES || !hasText(header, 'OggS')) return undefined;
  const page = await input.peek(lacingOf(header).reduce((sum, size) => sum + 1 + size, HEADER_BYTES));
  return hasValidCrc(page) ? page : undefined;
}

/** Every intact page, in order. */
export async function* oggPages(input: Input): AsyncGenerator<OggPage> {
  let pieces: Buffer[] = [];
  let afterDamage = false;
  for (;;) {
    const bytes = await peekPage(input);
    if (!bytes) {
      const ahead = await input.peek(4096);
      if (ahead.length < HEADER_BYTES) return;
      const next = ahead.indexOf('OggS', 1);
      await input.seek(input.position + (next > 0 ? next : ahead.length - 3));
      afterDamage = true;
      pieces = [];
      continue;
    }
    await input.seek(input.position + bytes.length);
    const flags = bytes[5];
    const startIsLost = (flags & 1) === 1 && pieces.length === 0;
    const packets: Buffer[] = [];
    let at = HEADER_BYTES + lacingOf(bytes).length;
    for (const size of lacingOf(bytes)) {
      pieces.push(bytes.subarray(at, (at += size)));
      if (size < 255) packets.push(Buffer.concat(pieces.splice(0)));
    }
    if (startIsLost) packets.shift();
    const granule = Number(bytes.readBigInt64LE(6));
    yield {
      packets,
      serial: bytes.readUInt32LE(14),
      granule,
      first: (flags & 2) > 0,
      last: (flags & 4) > 0,
      afterDamage,
    };
    afterDamage = false;
  }
}
