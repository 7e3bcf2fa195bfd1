import { Buffer } from 'buffer';
import { UserError } from './errors.ts';

/** The bytes of a file, a pipe or an array, in order. */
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

export class MemoryInput extends Input {
  readonly size: number;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    super();
    this.bytes = bytes;
    this.size = bytes.length;
  }

  async readInto(target: Uint8Array): Promise<number> {
    const part = this.bytes.subarray(this.position, this.position + target.length);
    target.set(part);
    this.position += part.length;
    return part.length;
  }

  unread(bytes: Uint8Array): void {
    this.position -= bytes.length;
  }

  async seek(position: number): Promise<void> {
    this.position = position;
  }

  close(): void {}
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
    if (position < this.position) throw new UserError('its header follows its audio, so it cannot be read from a pipe');
    while (this.position < position) {
      if ((await this.read(Math.min(position - this.position, 1 << 16))).length === 0) return;
    }
  }

  close(): void {
    void this.chunks.return?.();
  }
}
