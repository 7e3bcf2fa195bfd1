import { createBlock, NEPERS_PER_DB, type Block, type Channels } from '../blocks/block.ts';
import type { Format } from '../chain/module.ts';
import { Arena } from '../kernels/arena.ts';
import { checkBuffer } from '../check-buffer.ts';
import { PEAK_REACH_FRAMES, PeakDetector } from './peak-detector.ts';

const CHUNK_FRAMES = 128;

/** The highest true peak of any channel (ITU-R BS.1770-4, Annex 2). Only the constructor allocates. */
export class TruePeakMeter {
  /** Since the reset or the restart; -Infinity for silence. */
  peakDbtp = -Infinity;
  private readonly channels: number;
  private readonly detector: PeakDetector;
  private readonly chunk: Block;
  private readonly silence: Channels;

  constructor({ channels }: Format) {
    this.channels = channels;
    const arena = new Arena();
    this.detector = new PeakDetector(arena, channels, CHUNK_FRAMES);
    this.chunk = arena.block(channels, CHUNK_FRAMES);
    this.silence = createBlock(channels, 2 * PEAK_REACH_FRAMES);
  }

  reset(): void {
    this.detector.reset();
    this.restart();
  }

  /** Forgets the peak while the signal goes on, as a display does. */
  restart(): void {
    this.detector.floor = 0;
    this.peakDbtp = -Infinity;
  }

  /** Takes `frames` frames from frame `offset` on. */
  process(audio: Channels, frames: number = audio[0]?.length, offset = 0): void {
    checkBuffer(audio, this.channels, frames, offset);
    const { detector, chunk } = this;
    for (let done = 0; done < frames; done += CHUNK_FRAMES) {
      const count = Math.min(CHUNK_FRAMES, frames - done);
      for (let channel = 0; channel < chunk.length; channel++) {
        const from = audio[channel];
        const to = chunk[channel];
        for (let n = 0; n < count; n++) to[n] = from[offset + done + n];
      }
      detector.process(chunk, count);
      let peak = detector.floor;
      for (let n = 0; n < count; n++) if (detector.peaks[n] > peak) peak = detector.peaks[n];
      detector.floor = peak;
    }
    this.peakDbtp = Math.log(detector.floor) / NEPERS_PER_DB;
  }

  /** Call it at the end of a file: the last 16 frames count only once something follows them. */
  finish(): void {
    this.process(this.silence);
  }
}
