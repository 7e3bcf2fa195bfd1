import { kaiser, sinc } from '../blocks/window.ts';
import type { Block } from '../blocks/block.ts';
import type { Address } from '../kernels/address.ts';
import type { Arena, Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';

/** How many frames the interpolation reads on each side, and so how late the peaks are. */
export const PEAK_REACH_FRAMES = 16;
const PAST_FRAMES = 2 * PEAK_REACH_FRAMES - 1;
const KAISER_BETA = 9;

/** The taps for the point that lies so many quarters of a frame after the earlier of the two middle inputs. */
function tapsFor(quarters: number, window: Float64Array): number[] {
  const taps = Array.from({ length: 2 * PEAK_REACH_FRAMES }, (_, k) => {
    const place = 4 * (k + 1) - quarters;
    return window[place] * sinc(place / 4 - PEAK_REACH_FRAMES);
  });
  const sum = taps.reduce((total, tap) => total + tap);
  return taps.map((tap) => tap / sum);
}

/**
 * The waveform's peak between each two frames, over all channels: fourfold oversampling as in ITU-R BS.1770-4, Annex 2,
 * and then a parabola through the points, since those alone can miss a crest by 0.7 dB.
 */
export class PeakDetector {
  /** `peaks[n]` is the peak between frames n - PEAK_REACH_FRAMES and the next. */
  readonly peaks: Floats;
  /** Peaks under this are of no interest, and may read as less than they are. That saves most of the work. */
  floor = 0;
  private readonly histories: readonly Floats[];
  private readonly taps: Floats;
  /** `floor`, for the kernel. */
  private readonly floors: Floats;
  private readonly kernels: Kernels;

  constructor(arena: Arena, channels: number, maxFrames: number) {
    const window = kaiser(8 * PEAK_REACH_FRAMES + 1, KAISER_BETA);
    const [quarter, half] = [tapsFor(1, window), tapsFor(2, window)];
    this.taps = arena.floats(12 * PEAK_REACH_FRAMES);
    for (let k = 0; k < PEAK_REACH_FRAMES; k++) {
      const mirrored = quarter[PAST_FRAMES - k];
      [half[k], (quarter[k] + mirrored) / 2, (quarter[k] - mirrored) / 2].forEach((tap, index) =>
        this.taps.fill(tap, 12 * k + 4 * index, 12 * k + 4 * index + 4),
      );
    }
    this.histories = Array.from({ length: channels }, () => arena.floats(PAST_FRAMES + maxFrames));
    this.peaks = arena.floats(maxFrames);
    this.floors = arena.floats(1);
    this.kernels = arena.kernels;
  }

  reset(): void {
    for (let channel = 0; channel < this.histories.length; channel++) this.histories[channel].fill(0);
  }

  /** NaN and infinity count as silence. */
  process(block: Block, frames: number): void {
    const { kernels, peaks, taps, floors } = this;
    floors[0] = this.floor;
    kernels.clearBytes(peaks.byteOffset, 4 * frames);
    for (let channel = 0; channel < this.histories.length; channel++) {
      const address = this.histories[channel].byteOffset;
      kernels.toFloats(block[channel].byteOffset, (address + 4 * PAST_FRAMES) as Address, frames);
      kernels.raiseTruePeaks(address, taps.byteOffset, PEAK_REACH_FRAMES, floors.byteOffset, peaks.byteOffset, frames);
      kernels.slide(address, frames, PAST_FRAMES);
    }
  }
}
