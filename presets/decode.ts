export interface Decoded {
  readonly text: string;
  /** Where the bytes were not Unicode: the place of the first character that is probably wrong. */
  readonly doubtAt?: number;
}

/** Text from a file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else in a legacy code page. */
export function decodeText(input: Uint8Array | string): Decoded {
  const decoded = typeof input === 'string' ? { text: input } : decodeBytes(input);
  return { ...decoded, text: decoded.text.replace(/^\ufeff+/, '') };
}

function decodeBytes(bytes: Uint8Array): Decoded {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // Both of our kinds of file are mostly ASCII, so wide text without a mark shows in its zero bytes.
  const opens = (code: number): boolean => code === 0xfeff || (code > 0 && code < 0x100);
  for (const littleEndian of bytes.length < 4 ? [] : [true, false]) {
    if (!opens(view.getUint32(0, littleEndian))) continue;
    const codes = Array.from({ length: bytes.length >> 2 }, (_, at) => view.getUint32(4 * at, littleEndian));
    return { text: codes.map((code) => String.fromCodePoint(code > 0x10ffff ? 0xfffd : code)).join('') };
  }
  for (const littleEndian of bytes.length < 2 ? [] : [true, false]) {
    if (!opens(view.getUint16(0, littleEndian))) continue;
    return { text: new TextDecoder(littleEndian ? 'utf-16le' : 'utf-16be').decode(bytes) };
  }
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes) };
  } catch {
    return decodeLegacy(bytes);
  }
}

function decodeLegacy(bytes: Uint8Array): Decoded {
  const lenient = new TextDecoder().decode(bytes);
  const nonAscii = lenient.replace(/[\0-\x7f]+/g, '');
  // UTF-8 with a stray byte or two is still UTF-8.
  if (2 * nonAscii.replaceAll('\ufffd', '').length >= nonAscii.length)
    return { text: lenient, doubtAt: lenient.indexOf('\ufffd') };
  // Without `stream`, some releases of Node read this code page as Latin-1, and lose its dashes and quotes.
  const text = new TextDecoder('windows-1252').decode(bytes, { stream: true });
  // Western text has its accents one or two at a time. A longer run is another script.
  return { text, doubtAt: /[^\0-\x7f]{3}/.exec(text)?.index };
}
