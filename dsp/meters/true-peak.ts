import { copyFrames, createBlock, type Channels } from '../blocks/block.ts';
import { gainToDb } from '../blocks/maths.ts';
import type { Format } from '../chain/module.ts';
import { checkBuffer } from '../check-buffer.ts';
import type { Handle } from '../kernels/address.ts';
import { Arena, type SharedBlock } from '../kernels/arena.ts';

const CHUNK_FRAMES = 128;
/** As long as the filter of peak-detector.as.ts. */
const FLUSH_FRAMES = 32;

/** The highest true peak of any channel (ITU-R BS.1770-4, Annex 2). Only the constructor allocates. */
export class TruePeakMeter {
  /** Since the reset or the restart; -Infinity for silence. */
  peakDbtp = -Infinity;
  private readonly arena = new Arena();
  private readonly peak = this.arena.doubles(1);
  private readonly detector: Handle<'PeakDetector'>;
  private readonly chunk: SharedBlock;
  private readonly silence: Channels;

  constructor({ channels }: Format) {
    this.detector = this.arena.kernels.createPeakDetector(channels, CHUNK_FRAMES);
    this.chunk = this.arena.sharedBlock(channels, CHUNK_FRAMES);
    this.silence = createBlock(channels, FLUSH_FRAMES);
  }

  reset(): void {
    this.arena.kernels.resetPeakDetector(this.detector);
    this.restart();
  }

  /** Forgets the peak while the signal goes on, as a display does. */
  restart(): void {
    this.peak[0] = 0;
    this.peakDbtp = -Infinity;
  }

  /** Takes `frames` frames from frame `offset` on. */
  process(audio: Channels, frames: number = audio[0]?.length, offset = 0): void {
    const { arrays, handle } = this.chunk;
    checkBuffer(audio, arrays.length, frames, offset);
    for (let done = 0; done < frames; done += CHUNK_FRAMES) {
      const count = Math.min(CHUNK_FRAMES, frames - done);
      for (let channel = 0; channel < arrays.length; channel++)
        copyFrames(audio[channel], offset + done, arrays[channel], 0, count);
      this.arena.kernels.raiseTruePeak(this.detector, handle, count, this.peak.byteOffset);
    }
    this.peakDbtp = gainToDb(this.peak[0]);
  }

  /** Call it at the end of a file: the last 16 frames count only once something follows them. */
  finish(): void {
    this.process(this.silence);
  }
}
