import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { explain } from '../../../codecs/node/errors.ts';
import { removeTemporary, temporaryPath } from '../../../codecs/node/temporary.ts';
import type { Sound } from '../../../codecs/types.ts';
import type { Format } from '../../../dsp/chain/module.ts';
import type { Blocks } from '../process.ts';

/** The window of momentary loudness. */
const SEGMENT_SECONDS = 0.4;

function spooling<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw explain(error, `--loudness cannot keep its temporary file in ${tmpdir()} (set TMPDIR to move it)`);
  }
}

/** A file without a name goes with its process, however that ends. */
function openNameless(): number {
  const path = temporaryPath(tmpdir());
  try {
    return openSync(path, 'wx+', 0o600);
  } finally {
    removeTemporary(path);
  }
}

/** Audio in a temporary file, as 32-bit floats in segments of one length. */
export class Spool {
  private readonly descriptor = spooling(openNameless);
  private readonly bytes: Uint8Array;
  private readonly segment: Float32Array[];
  private segments = 0;
  private frames = 0;

  constructor({ rateHz, channels }: Format) {
    const frames = Math.round(SEGMENT_SECONDS * rateHz);
    const { buffer } = (this.bytes = new Uint8Array(4 * frames * channels));
    this.segment = Array.from(
      { length: channels },
      (_, channel) => new Float32Array(buffer, 4 * frames * channel, frames),
    );
  }

  /** Replaces the contents. `onSegment` sees each segment as it is stored; the last may be short. */
  async fill(blocks: Blocks, onSegment: (segment: Float32Array[]) => void): Promise<void> {
    const { segment, bytes } = this;
    let filled = 0;
    const store = (): void => {
      const position = this.segments++ * bytes.length;
      for (let done = 0; done < bytes.length;)
        done += spooling(() => writeSync(this.descriptor, bytes, done, bytes.length - done, position + done));
      onSegment(segment.map((samples) => samples.subarray(0, filled)));
      this.frames += filled;
      filled = 0;
    };
    this.segments = this.frames = 0;
    for await (const block of blocks) {
      for (let at = 0; at < block[0].length;) {
        const frames = Math.min(block[0].length - at, segment[0].length - filled);
        block.forEach((samples, channel) => segment[channel].set(samples.subarray(at, at + frames), filled));
        at += frames;
        filled += frames;
        if (filled === segment[0].length) store();
      }
    }
    if (filled > 0) store();
  }

  /** The segments with these indices, or else all. */
  async *read(indices: Iterable<number> = Array(this.segments).keys()): AsyncGenerator<Sound> {
    const { segment, bytes } = this;
    const block = segment.map(({ length }) => new Float64Array(length));
    for (const index of indices) {
      // Signals and timers get their turn here.
      await setImmediate();
      spooling(() => readSync(this.descriptor, bytes, 0, bytes.length, index * bytes.length));
      block.forEach((samples, channel) => samples.set(segment[channel]));
      yield block.map((samples) => samples.subarray(0, this.frames - index * samples.length));
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
