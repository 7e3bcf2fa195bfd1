// The way from the audio thread to the editor's analysis: a ring in shared memory, with one writer and one reader.
import type { Observer } from '../chain/chain.ts';
import type { Format } from '../chain/module.ts';
import { READOUT_COUNT } from '../chain/readouts.ts';
import type { Block } from '../kernels/arena.ts';

/** A third of a second at the highest rate. */
export const RING_FRAMES = 1 << 17;
/** The ring's tracks. Mono leaves the second of each pair unused. */
export const TRACK = { input: 0, output: 2, harmonics: 4 } as const;
const TRACKS = 5;

/** Places in the header. `written` counts frames and wraps; the reader sets `listening` to 1 or 0. */
export const HEADER = { written: 0, listening: 1, rateHz: 2, channels: 3 } as const;
/** The count wraps while V8 still holds it as a small integer. */
export const COUNT_MASK = (1 << 28) - 1;
const HEADER_BYTES = 16;
const RING_BYTE = HEADER_BYTES + 8 * READOUT_COUNT;

export const createTapBuffer = (): SharedArrayBuffer => new SharedArrayBuffer(RING_BYTE + 4 * TRACKS * RING_FRAMES);

export class TapMemory {
  protected readonly header: Int32Array;
  protected readonly ring: Float32Array;
  readonly readouts: Float64Array;

  constructor(buffer: SharedArrayBuffer) {
    this.header = new Int32Array(buffer, 0, HEADER_BYTES / 4);
    this.readouts = new Float64Array(buffer, HEADER_BYTES, READOUT_COUNT);
    this.ring = new Float32Array(buffer, RING_BYTE);
  }
}

/** Only copies, and only while somebody listens. It reads no sample, so it allocates nothing even as interpreted code. */
export class Tap extends TapMemory implements Observer {
  constructor(buffer: SharedArrayBuffer, { rateHz, channels }: Format) {
    super(buffer);
    Atomics.store(this.header, HEADER.rateHz, rateHz);
    Atomics.store(this.header, HEADER.channels, channels);
  }

  observe(input: Block, output: Block, harmonics: Float64Array, readouts: Float64Array): void {
    const { header, ring } = this;
    if (header[HEADER.listening] === 0) return;
    // After a change of `latency` this skips half a quantum, so that none runs over the ring's end.
    const start = (header[HEADER.written] + harmonics.length - 1) & -harmonics.length;
    const at = start & (RING_FRAMES - 1);
    for (let channel = 0; channel < input.length; channel++) {
      ring.set(input[channel], (TRACK.input + channel) * RING_FRAMES + at);
      ring.set(output[channel], (TRACK.output + channel) * RING_FRAMES + at);
    }
    ring.set(harmonics, TRACK.harmonics * RING_FRAMES + at);
    this.readouts.set(readouts);
    Atomics.store(header, HEADER.written, (start + harmonics.length) & COUNT_MASK);
  }
}
