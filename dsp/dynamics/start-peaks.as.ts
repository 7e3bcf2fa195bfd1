import { Setup } from '../chain/processor.as.ts';
import { Block, createBlock, Floats } from '../kernels/arrays.as.ts';
import { clearBlock } from '../kernels/doubles.as.ts';
import { PEAK_REACH_FRAMES, PeakDetector } from '../meters/peak-detector.as.ts';

const PAST_FRAMES = PEAK_REACH_FRAMES;
const START_FRAMES = 2 * PEAK_REACH_FRAMES;

/**
 * The true peaks of a render's first frames, which depend on what a meter takes to come before the file. Most take
 * silence; ffmpeg takes the file's mirror image. This reads them both ways.
 */
export class StartPeaks {
  /** Where the chain's first input frame reaches the limiter. */
  private readonly startFrame: i32;
  /** Each channel after silence, and after its mirror image. */
  private readonly readings: Block;
  private readonly detector: PeakDetector;
  /** The coming quantum's first frame, from the start. It stops after START_FRAMES. */
  private position: i32 = 0;

  constructor(setup: Setup) {
    this.startFrame = setup.upstreamFrames;
    this.readings = createBlock(2 * setup.channels, PAST_FRAMES + START_FRAMES);
    this.detector = new PeakDetector(2 * setup.channels, PAST_FRAMES + START_FRAMES);
  }

  reset(): void {
    this.position = -this.startFrame;
    clearBlock(this.readings);
  }

  /** Raises the peaks that a `PeakDetector` found in this quantum. */
  raise(block: Block, peaks: Floats): void {
    const position = this.position;
    const readings = this.readings;
    if (position >= START_FRAMES) return;
    this.position += peaks.length;
    const from = max(0, position);
    const to = min(START_FRAMES, this.position);
    if (from >= to) return;
    for (let channel = 0; channel < block.length; channel++) {
      for (let frame = from; frame < to; frame++) {
        const sample = block[channel][frame - position];
        readings[2 * channel][PAST_FRAMES + frame] = sample;
        readings[2 * channel + 1][PAST_FRAMES + frame] = sample;
        if (frame <= PAST_FRAMES) readings[2 * channel + 1][PAST_FRAMES - frame] = sample;
      }
    }
    this.detector.reset();
    this.detector.process(readings, PAST_FRAMES + START_FRAMES, 0);
    for (let frame = max(from, PEAK_REACH_FRAMES - 1); frame < to; frame++)
      peaks[frame - position] = max(peaks[frame - position], this.detector.peaks[PAST_FRAMES + frame]);
  }
}
