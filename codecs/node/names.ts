// File names that are not UTF-8, as on old disks and in archives. Node would turn their bytes into U+FFFD and then not
// find the file. Here each such byte is a lone surrogate in the string, as in Python's PEP 383.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';

const ESCAPE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  // Each part of a path may have an encoding of its own.
  const decode = (part: string): string =>
    isUtf8(Buffer.from(part, 'latin1'))
      ? Buffer.from(part, 'latin1').toString()
      : part.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(ESCAPE + byte.charCodeAt(0)));
  return bytes.toString('latin1').split('/').map(decode).join('/');
}

/** A path as Node's file functions need it. */
export function systemPath(path: string): string | Buffer {
  if (process.platform === 'win32' || !ESCAPED_BYTE.test(path)) return path;
  const parts = path.split(ESCAPED_BYTE);
  return Buffer.concat(parts.map((part, at) => (at % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE) : Buffer.from(part))));
}

/** `process.argv`, with the bytes that Node lost put back. */
export function exactArguments(): string[] {
  const [program, script, ...words] = process.argv;
  if (process.platform !== 'linux' || !words.some((word) => word.includes('\ufffd'))) return process.argv;
  const given = readFileSync('/proc/self/cmdline', 'latin1')
    .split('\0')
    .slice(-1 - words.length, -1);
  return [program, script, ...given.map((word) => nameFromBytes(Buffer.from(word, 'latin1')))];
}
