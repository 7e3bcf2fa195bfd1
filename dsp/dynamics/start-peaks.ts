import type { Block } from '../blocks/block.ts';
import type { Setup } from '../chain/module.ts';
import { PEAK_REACH_FRAMES, PeakDetector } from '../meters/peak-detector.ts';

const PAST_FRAMES = PEAK_REACH_FRAMES;
const START_FRAMES = 2 * PEAK_REACH_FRAMES;

/**
 * The true peaks of a render's first frames, which depend on what a meter takes to come before the file. Most take
 * silence; ffmpeg takes the file's mirror image. This reads them both ways.
 */
export class StartPeaks {
  /** Where the chain's first input frame reaches the limiter. */
  private readonly startFrame: number;
  /** Each channel after silence, and after its mirror image. */
  private readonly readings: Block;
  private readonly detector: PeakDetector;
  /** The coming quantum's first frame, from the start. It stops after START_FRAMES. */
  private position = 0;

  constructor({ channels, upstreamFrames, arena }: Setup) {
    this.startFrame = upstreamFrames;
    this.readings = arena.block(2 * channels, PAST_FRAMES + START_FRAMES);
    this.detector = new PeakDetector(arena, 2 * channels, PAST_FRAMES + START_FRAMES);
  }

  reset(): void {
    this.position = -this.startFrame;
    for (let index = 0; index < this.readings.length; index++) this.readings[index].fill(0);
  }

  /** Raises the peaks that a `PeakDetector` found in this quantum. */
  raise(block: Block, peaks: Float32Array): void {
    const { position, readings, detector } = this;
    if (position >= START_FRAMES) return;
    this.position += peaks.length;
    const from = Math.max(0, position);
    const to = Math.min(START_FRAMES, this.position);
    if (from >= to) return;
    for (let channel = 0; channel < block.length; channel++) {
      for (let frame = from; frame < to; frame++) {
        const sample = block[channel][frame - position];
        readings[2 * channel][PAST_FRAMES + frame] = readings[2 * channel + 1][PAST_FRAMES + frame] = sample;
        if (frame <= PAST_FRAMES) readings[2 * channel + 1][PAST_FRAMES - frame] = sample;
      }
    }
    detector.reset();
    detector.process(readings, PAST_FRAMES + START_FRAMES);
    for (let frame = Math.max(from, PEAK_REACH_FRAMES - 1); frame < to; frame++)
      peaks[frame - position] = Math.max(peaks[frame - position], detector.peaks[PAST_FRAMES + frame]);
  }
}
