import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import type { Input } from '../input.ts';
import { explain } from './errors.ts';
import { openInput } from './input.ts';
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

/** Gives `use` a path that can be read many times: the input's own, or that of a temporary copy of a pipe. */
export async function withRereadable<T>(path: string, use: (path: string) => Promise<T>): Promise<T> {
  const input = openInput(path);
  let copy: string | undefined;
  try {
    if (input.size === undefined) copy = await temporaryCopy(input);
    return await use(copy ?? path);
  } finally {
    input.close();
    if (copy) removeTemporary(copy);
  }
}
