import type { Format } from '../chain/module.ts';
import { COUNT_MASK, HEADER, RING_FRAMES, TapMemory } from './tap.ts';

/** The writer goes on while a read takes place, so the older half of the ring is not to be trusted. */
export const READABLE_FRAMES = RING_FRAMES / 2;

/** The other end of a `Tap`, which fills the ring from now until `close`. */
export class TapReader extends TapMemory {
  private position = 0;
  /** How much of what lies before `position` was written for this reader. */
  private knownFrames = 0;

  constructor(buffer: SharedArrayBuffer) {
    super(buffer);
    this.position = Atomics.load(this.header, HEADER.written);
    Atomics.store(this.header, HEADER.listening, 1);
  }

  close(): void {
    Atomics.store(this.header, HEADER.listening, 0);
  }

  /** 48 kHz stereo until there has been a chain. */
  get format(): Format {
    return { rateHz: this.header[HEADER.rateHz] || 48000, channels: this.header[HEADER.channels] || 2 };
  }

  /** Moves up to the writer, and returns how many new frames can be read. A reader that fell behind skips some. */
  advance(): number {
    const written = Atomics.load(this.header, HEADER.written);
    const frames = Math.min(READABLE_FRAMES, (written - this.position) & COUNT_MASK);
    this.position = written;
    this.knownFrames = Math.min(READABLE_FRAMES, this.knownFrames + frames);
    return frames;
  }

  /** Fills `samples` with a track's latest frames. What came before this reader is silence. */
  read(track: number, samples: Float32Array | Float64Array): void {
    const start = this.position - samples.length;
    const first = Math.max(0, samples.length - this.knownFrames);
    samples.fill(0, 0, first);
    for (let n = first; n < samples.length; n++) {
      samples[n] = this.ring[track * RING_FRAMES + ((start + n) & (RING_FRAMES - 1))];
    }
  }
}
