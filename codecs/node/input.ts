import { closeSync, createReadStream, existsSync, fstatSync, openSync, readdirSync, readSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { nearest, UserError } from '../errors.ts';
import { Input, PipeInput } from '../input.ts';
import { explain } from './errors.ts';
import { systemPath } from './names.ts';

class FileInput extends Input {
  readonly size: number;
  private readonly fd: number;

  constructor(fd: number, size: number) {
    super();
    this.fd = fd;
    this.size = size;
  }

  async readInto(target: Uint8Array): Promise<number> {
    // Signals and timers get their turn here. The read itself costs less on this thread than on the pool.
    await setImmediate();
    let done = 0;
    while (done < target.length && this.position + done < this.size) {
      const count = readSync(this.fd, target, done, target.length - done, this.position + done);
      if (count === 0) break;
      done += count;
    }
    this.position += done;
    return done;
  }

  unread(bytes: Uint8Array): void {
    this.position -= bytes.length;
  }

  async seek(position: number): Promise<void> {
    this.position = position;
  }

  close(): void {
    if (this.fd !== 0) closeSync(this.fd);
  }
}

/** The error for a file that is not there, with the most similar name in its folder. */
export function missingFile(path: string): UserError {
  let names: string[] = [];
  try {
    names = readdirSync(dirname(path)).filter((name) => !name.startsWith('.') && name !== basename(path));
  } catch {
    if (!existsSync(dirname(path))) return new UserError(`there is no folder ${dirname(path)}`);
  }
  const hint = names.length > 0 ? ` Did you mean ${join(dirname(path), nearest(basename(path), names))}?` : '';
  return new UserError(`there is no such file.${hint}`);
}

/** Opens a file, or standard input for `-`. Its errors leave it to the caller to name the file. */
export function openInput(path: string): Input {
  if (path === '-' && process.stdin.isTTY) throw new UserError('it is a terminal. Pipe a file in, or name one.');
  try {
    const fd = path === '-' ? 0 : openSync(systemPath(path), 'r');
    const stats = fstatSync(fd);
    if (stats.isFile()) return new FileInput(fd, stats.size);
    if (!stats.isDirectory()) return new PipeInput(path === '-' ? process.stdin : createReadStream(path, { fd }));
    closeSync(fd);
    throw new UserError('it is a folder, not a file');
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ENOENT' ? missingFile(path) : explain(error, 'cannot be read');
  }
}
