// What a host stores of an instance. native/core/state.cpp reads and writes the same bytes.
import type { PlainValue } from '../dsp/parameters/parameter.ts';
import { VERSION_1_PARAMETERS } from '../dsp/parameters/settings.ts';

export const STATE_MAGIC = 'BNTM';
export const STATE_VERSION = 2;
/** The magic; then the version, the body's length and the body's CRC-32 as little-endian 32-bit words. */
const HEADER_BYTES = 16;

/** The body, which is stored as JSON in UTF-8. */
export interface State {
  /** Plain values by id. A parameter that is left out has its default. */
  readonly parameters: Readonly<Record<string, PlainValue>>;
  /** The document of the preset last loaded, which also holds the loudspeaker. Without it, the preset is `default`. */
  readonly preset?: object;
  /** What the editor keeps for itself, such as the other side of A/B. */
  readonly editorMemory?: object;
  /** In CSS pixels. Without it, the editor keeps the size that it has. */
  readonly editor?: { readonly width: number; readonly height: number };
}

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** JSON that every parser takes: half a surrogate pair, which JavaScript would escape, becomes U+FFFD. */
export const toPortableJson = (value: unknown): string =>
  JSON.stringify(value).replace(/\\(?:ud[89a-f]..|.)/g, (escape) => (escape.length > 2 ? '\ufffd' : escape));

export function encodeState(state: State): Uint8Array {
  const body = new TextEncoder().encode(toPortableJson(state));
  const bytes = new Uint8Array(HEADER_BYTES + body.length);
  const header = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(STATE_MAGIC));
  [STATE_VERSION, body.length, crc32(body)].forEach((word, n) => header.setUint32(4 + 4 * n, word, true));
  bytes.set(body, HEADER_BYTES);
  return bytes;
}

/** Throws an Error that says why, if the bytes are foreign, damaged or newer. The values are not checked. */
export function decodeState(bytes: Uint8Array): State {
  if (bytes.length < HEADER_BYTES || new TextDecoder().decode(bytes.subarray(0, 4)) !== STATE_MAGIC) {
    throw new Error("This is not Bantam's state");
  }
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const [version, length, checksum] = [4, 8, 12].map((offset) => header.getUint32(offset, true));
  if (version > STATE_VERSION) throw new Error('The state was saved by a newer Bantam');
  const body = bytes.subarray(HEADER_BYTES, HEADER_BYTES + length);
  const whole = version > 0 && body.length === length && crc32(body) === checksum;
  const state = whole ? (JSON.parse(new TextDecoder().decode(body)) as State | null) : null;
  if (typeof state?.parameters !== 'object' || state.parameters === null) throw new Error('The state is damaged');
  return version === 1 ? { ...state, parameters: { ...VERSION_1_PARAMETERS, ...state.parameters } } : state;
}
