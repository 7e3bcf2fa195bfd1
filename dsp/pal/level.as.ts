// Following a signal's peak, a quantum at a time.
import { Setup } from '../chain/processor.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import { peakOfBlock } from '../kernels/doubles.as.ts';

/** The highest sample of any channel in the last so many quanta. */
export class PeakWindow {
  /** A ring of the quanta that no later one has exceeded, oldest first: their peaks, and their places in the window. */
  private readonly peaks: Float64Array;
  private readonly places: StaticArray<i32>;
  private first: i32 = 0;
  private count: i32 = 0;
  private place: i32 = 0;

  constructor(quanta: i32) {
    this.peaks = new Float64Array(quanta);
    this.places = new StaticArray<i32>(quanta);
  }

  reset(): void {
    this.first = this.count = this.place = 0;
  }

  /** Takes a quantum, and gives the peak. */
  push(block: Block): f64 {
    const peaks = this.peaks;
    const length = peaks.length;
    const newest = peakOfBlock(block);
    this.place = (this.place + 1) % length;
    if (this.count > 0 && this.places[this.first] === this.place) {
      this.first = (this.first + 1) % length;
      this.count--;
    }
    while (this.count > 0 && peaks[(this.first + this.count - 1) % length] <= newest) this.count--;
    const last = (this.first + this.count++) % length;
    peaks[last] = newest;
    this.places[last] = this.place;
    return peaks[this.first];
  }
}

/**
 * A smooth gain under a limit that is known `aheadQuanta` early. If each limit is low enough for its own quantum and the
 * `aheadQuanta` before it, the gain is low enough for every frame of the signal delayed by that many. With none, the gain gets down
 * to a new limit by the end of the quantum.
 */
export class LookaheadGain {
  private readonly gains: Float64Array;
  private readonly recentNepers: Float64Array;
  private readonly rise: f64;
  private newest: i32 = 0;
  private nepers: f64 = 0;

  constructor(setup: Setup, aheadQuanta: i32, riseMs: f64) {
    this.gains = new Float64Array(setup.quantumFrames);
    this.recentNepers = new Float64Array(max(1, aheadQuanta));
    this.rise = 1.0 / setup.quantaIn(riseMs);
  }

  reset(): void {
    this.gains.fill(1);
    this.recentNepers.fill(0);
    this.newest = 0;
    this.nepers = 0;
  }

  /** Takes a quantum's limit, and gives the gain for each of its frames. */
  advance(limit: f64): Float64Array {
    const gains = this.gains;
    const recentNepers = this.recentNepers;
    const limitNepers = Math.log(limit);
    const slack = limitNepers - this.nepers;
    this.nepers = slack > 1e-9 ? this.nepers + this.rise * slack : limitNepers;
    this.newest = (this.newest + 1) % recentNepers.length;
    recentNepers[this.newest] = this.nepers;
    let sum = 0.0;
    for (let n = 0; n < recentNepers.length; n++) sum += recentNepers[n];
    const start = gains[gains.length - 1];
    const step = (Math.exp(sum / recentNepers.length) - start) / gains.length;
    for (let n = 0; n < gains.length; n++) gains[n] = start + step * (n + 1);
    return gains;
  }
}
