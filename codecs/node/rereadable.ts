import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { explain } from './errors.ts';
import { openInput } from './input.ts';
import { removeTemporary, temporaryPath } from './temporary.ts';

/** Gives `use` a path that can be read many times: the input's own, or that of a temporary copy of a pipe. */
export async function withRereadable<T>(path: string, use: (path: string) => Promise<T>): Promise<T> {
  const input = openInput(path);
  if (input.size !== undefined) {
    input.close();
    return use(path);
  }
  const copy = temporaryPath(tmpdir());
  try {
    const file = await open(copy, 'wx', 0o600);
    try {
      const bytes = Buffer.alloc(2 ** 18);
      for (let count; (count = await input.readInto(bytes)) > 0;) await file.appendFile(bytes.subarray(0, count));
    } finally {
      await file.close();
    }
    return await use(copy);
  } catch (error) {
    throw explain(error, `cannot be copied to ${tmpdir()}`);
  } finally {
    input.close();
    removeTemporary(copy);
  }
}
