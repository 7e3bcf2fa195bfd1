// Pieces of binary headers.
import { Buffer } from 'buffer';

export const u16le = (value: number): Buffer => Buffer.from(Uint16Array.of(value).buffer);
export const u32le = (value: number): Buffer => Buffer.from(Uint32Array.of(value).buffer);
export const u64le = (value: number): Buffer => Buffer.from(BigUint64Array.of(BigInt(value)).buffer);
export const u16be = (value: number): Buffer => u16le(value).reverse();
export const u32be = (value: number): Buffer => u32le(value).reverse();

/** Joins bytes, and text as UTF-8. */
export const pack = (...parts: (Uint8Array | string)[]): Buffer =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)));

export const hasText = (bytes: Buffer, text: string, at = 0): boolean =>
  bytes.toString('latin1', at, at + text.length) === text;

/** Text up to its first zero. WAV and AIFF name no encoding: it is UTF-8 if it can be, and else Windows-1252. */
export function readText(bytes: Buffer): string {
  const text = bytes.subarray(0, bytes.includes(0) ? bytes.indexOf(0) : undefined);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(text);
  } catch {
    // Unless it streams, Node 20 takes this encoding for Latin-1.
    return new TextDecoder('windows-1252').decode(text, { stream: true });
  }
}

/** As much of a text as fits in so many bytes of UTF-8, in whole characters. */
export function fitText(text: string, maxBytes: number): Buffer {
  const bytes = Buffer.alloc(maxBytes);
  return bytes.subarray(0, bytes.write(text));
}
