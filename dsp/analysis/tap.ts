// The way from the audio thread to the editor's analysis: a ring in shared memory, with one writer and one reader.
import type { Block } from '../blocks/block.ts';
import type { Format } from '../chain/module.ts';
import type { Observer } from '../chain/pipeline.ts';
import { READOUT_COUNT } from '../chain/readouts.ts';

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

/**
 * Only copies. While nobody listens it writes each quantum over the last, which stays in the cache: a branch that was
 * first taken when an editor opens would make V8 throw away the audio path's compiled code.
 */
export class Tap extends TapMemory implements Observer {
  constructor(buffer: SharedArrayBuffer, { rateHz, channels }: Format) {
    super(buffer);
    Atomics.store(this.header, HEADER.rateHz, rateHz);
    Atomics.store(this.header, HEADER.channels, channels);
  }

  observe(input: Block, output: Block, harmonics: Float64Array, readouts: Float64Array): void {
    const { header } = this;
    for (let channel = 0; channel < input.length; channel++) {
      this.copy(input[channel], TRACK.input + channel);
      this.copy(output[channel], TRACK.output + channel);
    }
    this.copy(harmonics, TRACK.harmonics);
    for (let place = 0; place < READOUT_COUNT; place++) this.readouts[place] = readouts[place];
    const written = header[HEADER.written] + harmonics.length * header[HEADER.listening];
    Atomics.store(header, HEADER.written, written & COUNT_MASK);
  }

  private copy(samples: Float64Array, track: number): void {
    const { ring } = this;
    const start = track * RING_FRAMES;
    const at = this.header[HEADER.written];
    for (let n = 0; n < samples.length; n++) ring[start + ((at + n) & (RING_FRAMES - 1))] = samples[n];
  }
}
