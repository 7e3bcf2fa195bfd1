import { kaiser, normalised, sinc } from '../blocks/window.ts';
import { Block, Floats, floats } from '../kernels/arrays.as.ts';
import { clearBytes } from '../kernels/doubles.as.ts';
import { demote, slide } from '../kernels/floats.as.ts';
import { raiseTruePeaks } from './peaks.as.ts';

/** How many frames the interpolation reads on each side, and so how late the peaks are. */
export const PEAK_REACH_FRAMES = 16;
const PAST_FRAMES = 2 * PEAK_REACH_FRAMES - 1;
const KAISER_BETA = 9;

/** The taps for the point that lies so many quarters of a frame after the earlier of the two middle inputs. */
function tapsFor(quarters: i32, window: Float64Array): Float64Array {
  const taps = new Float64Array(2 * PEAK_REACH_FRAMES);
  for (let k = 0; k < taps.length; k++) {
    const place = 4 * (k + 1) - quarters;
    taps[k] = window[place] * sinc(0.25 * place - PEAK_REACH_FRAMES);
  }
  return normalised(taps);
}

/**
 * The waveform's peak between each two frames, over all channels: fourfold oversampling as in ITU-R BS.1770-4, Annex 2,
 * and then a parabola through the points, since those alone can miss a crest by 0.7 dB.
 */
export class PeakDetector {
  /** `peaks[n]` is the peak between frames n - PEAK_REACH_FRAMES and the next. */
  readonly peaks: Floats;
  private readonly histories: Floats[] = [];
  private readonly taps: Floats = floats(12 * PEAK_REACH_FRAMES);

  constructor(channels: i32, maxFrames: i32) {
    const window = kaiser(8 * PEAK_REACH_FRAMES + 1, KAISER_BETA);
    const quarter = tapsFor(1, window);
    const half = tapsFor(2, window);
    for (let k = 0; k < PEAK_REACH_FRAMES; k++) {
      const mirrored = quarter[PAST_FRAMES - k];
      for (let at = 12 * k; at < 12 * k + 4; at++) {
        this.taps[at] = half[k];
        this.taps[at + 4] = (quarter[k] + mirrored) / 2;
        this.taps[at + 8] = (quarter[k] - mirrored) / 2;
      }
    }
    for (let channel = 0; channel < channels; channel++) this.histories.push(floats(PAST_FRAMES + maxFrames));
    this.peaks = floats(maxFrames);
  }

  reset(): void {
    for (let channel = 0; channel < this.histories.length; channel++) this.histories[channel].clear();
  }

  /**
   * Peaks under `floor` are of no interest, and may read as less than they are. That saves most of the work. NaN and
   * infinity count as silence.
   */
  process(block: Block, frames: i32, floor: f64): void {
    const peaks = this.peaks.dataStart;
    clearBytes(peaks, frames << 2);
    for (let channel = 0; channel < this.histories.length; channel++) {
      const history = this.histories[channel];
      demote(block[channel].dataStart, history.addressOf(PAST_FRAMES), frames);
      raiseTruePeaks(history.dataStart, this.taps.dataStart, PEAK_REACH_FRAMES, f32(floor), peaks, frames);
      slide(history, frames, PAST_FRAMES);
    }
  }
}

export function createPeakDetector(channels: i32, maxFrames: i32): PeakDetector {
  return new PeakDetector(channels, maxFrames);
}

export function resetPeakDetector(detector: PeakDetector): void {
  detector.reset();
}

/** Raises the value at `peak` to the highest true peak of a block's first frames. */
export function raiseTruePeak(detector: PeakDetector, block: Block, frames: i32, peak: usize): void {
  let highest = load<f64>(peak);
  detector.process(block, frames, highest);
  for (let n = 0; n < frames; n++) if (detector.peaks[n] > highest) highest = detector.peaks[n];
  store<f64>(peak, highest);
}
