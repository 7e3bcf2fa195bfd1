// Following a signal's peak, a quantum at a time.
import type { Block } from '../blocks/block.ts';
import type { Setup } from '../chain/module.ts';

/** The whole quanta within a time, and at least one. */
export const quantaIn = (ms: number, { rateHz, quantumFrames }: Setup): number =>
  Math.max(1, Math.floor((ms * rateHz) / 1000 / quantumFrames));

/** The highest sample of any channel in the last so many quanta. */
export class PeakWindow {
  peak = 0;
  /** A ring of the quanta that no later one has exceeded, oldest first: their peaks, and their places in the window. */
  private readonly peaks: Float64Array;
  private readonly places: Int32Array;
  private first = 0;
  private count = 0;
  private place = 0;

  constructor(quanta: number) {
    this.peaks = new Float64Array(quanta);
    this.places = new Int32Array(quanta);
  }

  reset(): void {
    this.peak = this.first = this.count = this.place = 0;
  }

  push(block: Block): void {
    const { peaks, places } = this;
    const { length } = peaks;
    let newest = 0;
    for (let channel = 0; channel < block.length; channel++) {
      const samples = block[channel];
      for (let n = 0; n < samples.length; n++) if (Math.abs(samples[n]) > newest) newest = Math.abs(samples[n]);
    }
    this.place = (this.place + 1) % length;
    const expired = Number(places[this.first] === this.place) & Number(this.count > 0);
    this.first = (this.first + expired) % length;
    this.count -= expired;
    while (this.count > 0 && peaks[(this.first + this.count - 1) % length] <= newest) this.count--;
    const last = (this.first + this.count++) % length;
    peaks[last] = newest;
    places[last] = this.place;
    this.peak = peaks[this.first];
  }
}

/**
 * A smooth gain under a limit that is known `aheadQuanta` early. If each limit is low enough for its own quantum and the
 * `aheadQuanta` before it, the gain is low enough for every frame of the signal delayed by that many. With none, the gain gets down
 * to a new limit by the end of the quantum.
 */
export class LookaheadGain {
  /** Set before each `advance`. */
  limit = 1;
  /** For each frame of the quantum. */
  readonly gains: Float64Array;
  private readonly recentNepers: Float64Array;
  private readonly rise: number;
  private newest = 0;
  private nepers = 0;

  constructor(setup: Setup, aheadQuanta: number, riseMs: number) {
    this.gains = new Float64Array(setup.quantumFrames);
    this.recentNepers = new Float64Array(Math.max(1, aheadQuanta));
    this.rise = 1 / quantaIn(riseMs, setup);
  }

  reset(): void {
    this.gains.fill(1);
    this.recentNepers.fill(0);
    this.newest = this.nepers = 0;
  }

  advance(): void {
    const { gains, recentNepers } = this;
    const limitNepers = Math.log(this.limit);
    const slack = limitNepers - this.nepers;
    this.nepers = slack > 1e-9 ? this.nepers + this.rise * slack : limitNepers;
    this.newest = (this.newest + 1) % recentNepers.length;
    recentNepers[this.newest] = this.nepers;
    let sum = 0;
    for (let n = 0; n < recentNepers.length; n++) sum += recentNepers[n];
    const start = gains[gains.length - 1];
    const step = (Math.exp(sum / recentNepers.length) - start) / gains.length;
    for (let n = 0; n < gains.length; n++) gains[n] = start + step * (n + 1);
  }
}
