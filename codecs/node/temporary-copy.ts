import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import type { Input } from '../input.ts';
import { explain } from './errors.ts';
import { removeTemporary, temporaryPath } from './temporary.ts';

/** Copies the rest of an input into a temporary file, and gives its path. */
export async function temporaryCopy(input: Input): Promise<string> {
  const copy = temporaryPath(tmpdir());
  try {
    const file = await open(copy, 'wx', 0o600);
    try {
      const bytes = Buffer.alloc(2 ** 18);
      for (let count; (count = await input.readInto(bytes)) > 0;) await file.appendFile(bytes.subarray(0, count));
    } finally {
      await file.close();
    }
    return copy;
  } catch (error) {
    removeTemporary(copy);
    throw explain(error, `cannot be copied to ${tmpdir()}`);
  }
}
