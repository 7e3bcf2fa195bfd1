/** 2^-24. Depths are rounded up to multiples of this, so that the running sums are exact and come back to exactly 0. */
const GRAIN: f64 = 1.0 / 16777216;
/** The gain is worked out about this often, once for each cell of frames, and runs straight in between. */
const CONTROL_RATE_HZ: f64 = 12000;

/** Longer than from crest to crest at 15 Hz, so that the gain stands still under a sustained bass note. */
export const BASS_HOLD_MS: f64 = 34;

/** The frames in a cell: a power of two, which divides every quantum. */
export function cellFramesAt(rateHz: f64): i32 {
  return 1 << max(0, i32(Math.round(Math.log2(rateHz / CONTROL_RATE_HZ) - 0.2)));
}

/** The whole cells within so many frames. */
export function cellsWithin(frames: i32, rateHz: f64): i32 {
  return frames >> ctz(cellFramesAt(rateHz));
}

/** The cells that cover a time. */
export function cellsIn(ms: f64, rateHz: f64): i32 {
  return i32(ceil(ms / ((1000.0 * cellFramesAt(rateHz)) / rateHz)));
}

/** The mean of the last so many values. */
class MovingAverage {
  sum: f64 = 0;
  private readonly past: StaticArray<f64>;
  private position: i32 = 0;

  constructor(length: i32) {
    this.past = new StaticArray<f64>(length);
  }

  reset(): void {
    this.past.fill(0);
    this.position = 0;
    this.sum = 0;
  }

  process(values: StaticArray<f64>): void {
    const past = this.past;
    const share = 1 / (f64(past.length) * GRAIN);
    let position = this.position;
    let sum = this.sum;
    for (let cell = 0; cell < values.length; cell++) {
      const value = ceil(values[cell] * share) * GRAIN;
      sum += value - past[position];
      values[cell] = sum;
      past[position] = value;
      if (++position === past.length) position = 0;
    }
    this.position = position;
    this.sum = sum;
  }
}

/**
 * Turns the depth of reduction that each cell needs (0 for none) into a smooth one that is never less: a peak hold, a
 * release, and two moving averages as the attack. It reaches a depth `attackCells` after it was asked for.
 */
export class Envelope {
  /** For one quantum: what is needed before `process`, and what to apply after it. */
  readonly depths: StaticArray<f64>;
  readonly cellFrames: i32;
  releaseMs: f64 = 0;
  /** The release stops at the mean depth of about this long, and goes on as that falls. Infinity for no such stage. */
  sustainMs: f64 = Infinity;
  /** The largest depth that the last quantum was held to. */
  deepest: f64 = 0;
  private readonly cellMs: f64;
  private readonly holdCells: i32;
  /** A ring of the depths that can still become the largest in the hold, deepest first, and when each runs out. */
  private readonly candidates: StaticArray<f64>;
  private readonly expiries: StaticArray<i32>;
  private head: i32 = 0;
  private tail: i32 = 0;
  private now: i32 = 0;
  private sustained: f64 = 0;
  private falling: f64 = 0;
  private released: f64 = 0;
  private readonly first: MovingAverage;
  private readonly second: MovingAverage;

  /** The hold must outlast the attack. */
  constructor(rateHz: f64, quantumFrames: i32, attackCells: i32, holdCells: i32) {
    const cellFrames = cellFramesAt(rateHz);
    const ringLength = 1 << (32 - clz(holdCells + 1));
    this.cellFrames = cellFrames;
    this.depths = new StaticArray<f64>(quantumFrames >> ctz(cellFrames));
    this.cellMs = (1000.0 * cellFrames) / rateHz;
    this.holdCells = holdCells;
    this.candidates = new StaticArray<f64>(ringLength);
    this.expiries = new StaticArray<i32>(ringLength);
    this.first = new MovingAverage((attackCells >> 1) + 1);
    this.second = new MovingAverage(((attackCells + 1) >> 1) + 1);
  }

  reset(): void {
    this.head = this.tail = this.now = 0;
    this.sustained = this.falling = this.released = this.deepest = 0;
    this.first.reset();
    this.second.reset();
  }

  /** False if there is nothing to apply: every depth is 0, and so was the one before them. */
  process(): boolean {
    const depths = this.depths;
    let busy = this.deepest > 0 || this.first.sum > 0 || this.second.sum > 0;
    for (let cell = 0; cell < depths.length && !busy; cell++) busy = depths[cell] > 0;
    if (!busy) return false;
    this.hold();
    this.release();
    this.first.process(depths);
    this.second.process(depths);
    return true;
  }

  private hold(): void {
    const depths = this.depths;
    const candidates = this.candidates;
    const expiries = this.expiries;
    const mask = candidates.length - 1;
    let head = this.head;
    let tail = this.tail;
    let now = this.now;
    for (let cell = 0; cell < depths.length; cell++) {
      const needed = depths[cell];
      now = (now + 1) & mask;
      if (head !== tail && expiries[head] === now) head = (head + 1) & mask;
      while (head !== tail && candidates[(tail - 1) & mask] <= needed) tail = (tail - 1) & mask;
      candidates[tail] = needed;
      expiries[tail] = (now + this.holdCells) & mask;
      tail = (tail + 1) & mask;
      depths[cell] = candidates[head];
    }
    this.head = head;
    this.tail = tail;
    this.now = now;
  }

  private release(): void {
    const depths = this.depths;
    // Two poles of half the time each: the release starts without a corner.
    const step = (2 * this.cellMs) / this.releaseMs;
    const sustainStep = this.cellMs / this.sustainMs;
    let sustained = this.sustained;
    let falling = this.falling;
    let released = this.released;
    let deepest = 0.0;
    for (let cell = 0; cell < depths.length; cell++) {
      sustained += sustainStep * (depths[cell] - sustained);
      const held = max(depths[cell], sustained);
      falling = held > falling ? held : falling + step * (held - falling);
      released = held > released ? held : released + step * (falling - released);
      depths[cell] = released;
      if (released > deepest) deepest = released;
    }
    this.sustained = sustained < GRAIN / 2 ? 0 : sustained;
    this.falling = falling < GRAIN / 2 ? 0 : falling;
    this.released = released < GRAIN ? 0 : released;
    this.deepest = deepest;
  }
}
