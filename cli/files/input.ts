import { closeSync, createReadStream, existsSync, fstatSync, openSync, readdirSync, readSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { explain, nearest, UserError } from '../errors.ts';

/** The bytes of a file or a pipe, in order. */
export abstract class Input {
  position = 0;
  /** Unknown for a pipe. */
  abstract readonly size: number | undefined;

  /** Fills `target`, or as much of it as there is left. Gives the number of bytes. */
  abstract readInto(target: Uint8Array): Promise<number>;
  /** Puts back the bytes that were read last. */
  abstract unread(bytes: Uint8Array): void;
  /** A pipe only goes forwards. */
  abstract seek(position: number): Promise<void>;
  abstract close(): void;

  /** The next bytes; fewer at the end. */
  async read(length: number): Promise<Buffer> {
    const bytes = Buffer.alloc(Math.max(0, Math.min(length, (this.size ?? Infinity) - this.position)));
    return bytes.subarray(0, await this.readInto(bytes));
  }

  async peek(length: number): Promise<Buffer> {
    const bytes = await this.read(length);
    this.unread(bytes);
    return bytes;
  }
}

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

export class PipeInput extends Input {
  readonly size = undefined;
  private readonly chunks: AsyncIterator<Uint8Array>;
  private held: Uint8Array = new Uint8Array(0);

  constructor(stream: AsyncIterable<Uint8Array>) {
    super();
    this.chunks = stream[Symbol.asyncIterator]();
  }

  async readInto(target: Uint8Array): Promise<number> {
    let done = 0;
    while (done < target.length) {
      if (this.held.length === 0) {
        const next = await this.chunks.next();
        if (next.done) break;
        this.held = next.value;
      }
      const count = Math.min(this.held.length, target.length - done);
      target.set(this.held.subarray(0, count), done);
      this.held = this.held.subarray(count);
      done += count;
    }
    this.position += done;
    return done;
  }

  unread(bytes: Uint8Array): void {
    this.held = Buffer.concat([bytes, this.held]);
    this.position -= bytes.length;
  }

  async seek(position: number): Promise<void> {
    if (position < this.position) throw new UserError('its header follows its sound, so it cannot be read from a pipe');
    while (this.position < position) {
      if ((await this.read(Math.min(position - this.position, 1 << 16))).length === 0) return;
    }
  }

  close(): void {
    void this.chunks.return?.();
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
    const fd = path === '-' ? 0 : openSync(path, 'r');
    const stats = fstatSync(fd);
    if (stats.isFile()) return new FileInput(fd, stats.size);
    if (!stats.isDirectory()) return new PipeInput(path === '-' ? process.stdin : createReadStream(path, { fd }));
    closeSync(fd);
    throw new UserError('it is a folder, not a file');
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ENOENT' ? missingFile(path) : explain(error, 'cannot be read');
  }
}
