export interface Decoded {
  readonly text: string;
  /** The bytes were not Unicode, and were read as Windows-1252: whatever is not ASCII may be wrong. */
  readonly legacy: boolean;
}

/** Text from a file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else in a legacy code page. */
export function decodeText(input: Uint8Array | string): Decoded {
  const { text, legacy } = typeof input === 'string' ? { text: input, legacy: false } : decodeBytes(input);
  return { text: text.replace(/^\ufeff+/, ''), legacy };
}

function decodeBytes(bytes: Uint8Array): Decoded {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // Both of our kinds of file are mostly ASCII, so wide text without a mark shows in its zero bytes.
  const opens = (code: number): boolean => code === 0xfeff || (code > 0 && code < 0x100);
  for (const littleEndian of bytes.length < 4 ? [] : [true, false]) {
    if (!opens(view.getUint32(0, littleEndian))) continue;
    const codes = Array.from({ length: bytes.length >> 2 }, (_, at) => view.getUint32(4 * at, littleEndian));
    return { text: codes.map((code) => String.fromCodePoint(code > 0x10ffff ? 0xfffd : code)).join(''), legacy: false };
  }
  for (const littleEndian of bytes.length < 2 ? [] : [true, false]) {
    if (!opens(view.getUint16(0, littleEndian))) continue;
    return { text: new TextDecoder(littleEndian ? 'utf-16le' : 'utf-16be').decode(bytes), legacy: false };
  }
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes), legacy: false };
  } catch {
    // Without `stream`, some releases of Node read this code page as Latin-1, and lose its dashes and quotes.
    return { text: new TextDecoder('windows-1252').decode(bytes, { stream: true }), legacy: true };
  }
}
