// A vector holds one f64 for each of two channels.
import { BASS_HOLD_MS, cellsIn } from './envelope.as.ts';

/**
 * A peak hold whose time follows the bass: it keeps a value until the end of the next half cycle, which is past the next
 * crest. So the gain stands still under a note of any pitch, and recovers as soon as that allows.
 */
export class HalfCycleHold {
  private readonly maxCells: v128;
  private current: v128 = f64x2.splat(0);
  private previous: v128 = f64x2.splat(0);
  private cells: v128 = f64x2.splat(0);
  private positive: v128 = f64x2.splat(0);

  constructor(rateHz: f64) {
    this.maxCells = f64x2.splat(cellsIn(BASS_HOLD_MS, rateHz));
  }

  reset(): void {
    this.current = this.previous = this.cells = this.positive = f64x2.splat(0);
  }

  /** Takes one cell's value and a sample of its bass. Gives the largest value of this half cycle and the last. */
  next(value: v128, bass: v128): v128 {
    const positive = f64x2.gt(bass, f64x2.splat(0));
    const ended = v128.or(v128.xor(positive, this.positive), f64x2.ge(this.cells, this.maxCells));
    this.positive = positive;
    this.cells = f64x2.add(v128.andnot(this.cells, ended), f64x2.splat(1));
    this.previous = v128.bitselect(this.current, this.previous, ended);
    this.current = f64x2.pmax(v128.andnot(this.current, ended), value);
    return f64x2.pmax(this.current, this.previous);
  }
}
