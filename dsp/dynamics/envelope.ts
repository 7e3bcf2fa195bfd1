import type { Arena, Doubles } from '../kernels/arena.ts';

/** Depths are rounded up to multiples of this, so that the running sums are exact and come back to exactly 0. */
const GRAIN = 2 ** -24;
/** Longer than a cycle of 30 Hz, so that the gain stands still under a sustained bass note. */
const HOLD_MS = 34;
/** The gain is worked out about this often, and runs straight in between. */
const CONTROL_RATE_HZ = 12000;

/** The frames in a cell: a power of two, which divides every quantum. */
export const cellFramesAt = (rateHz: number): number =>
  2 ** Math.max(0, Math.round(Math.log2(rateHz / CONTROL_RATE_HZ) - 0.2));

/** The mean of the last so many values. */
class MovingAverage {
  sum = 0;
  private readonly past: Float64Array;
  private position = 0;

  constructor(length: number) {
    this.past = new Float64Array(length);
  }

  reset(): void {
    this.past.fill(0);
    this.position = this.sum = 0;
  }

  process(values: Float64Array): void {
    const { past } = this;
    const share = 1 / (past.length * GRAIN);
    let { position, sum } = this;
    for (let cell = 0; cell < values.length; cell++) {
      const value = Math.ceil(values[cell] * share) * GRAIN;
      values[cell] = sum += value - past[position];
      past[position] = value;
      if (++position === past.length) position = 0;
    }
    this.position = position;
    this.sum = sum;
  }
}

/**
 * Turns the depth of reduction that each cell of audio needs (0 for none) into a smooth one that is never less:
 * a hold, a release, and two moving averages as the attack. It reaches a depth `attackCells` after it was asked for.
 */
export class Envelope {
  /** For one quantum: what is needed before `process`, and what to apply after it. */
  readonly depths: Doubles;
  releaseMs = 0;
  /** The largest depth that the last quantum was held to. */
  deepest = 0;
  private readonly cellMs: number;
  private readonly holdCells: number;
  /** A ring of the depths that can still become the largest in the hold, deepest first, and when each runs out. */
  private readonly candidates: Float64Array;
  private readonly expiries: Int32Array;
  private head = 0;
  private tail = 0;
  private now = 0;
  private falling = 0;
  private released = 0;
  private readonly first: MovingAverage;
  private readonly second: MovingAverage;

  constructor(arena: Arena, rateHz: number, quantumFrames: number, attackCells: number) {
    const cellFrames = cellFramesAt(rateHz);
    this.depths = arena.doubles(quantumFrames / cellFrames);
    this.cellMs = (1000 * cellFrames) / rateHz;
    this.holdCells = Math.max(attackCells, Math.ceil(HOLD_MS / this.cellMs));
    this.candidates = new Float64Array(2 ** Math.ceil(Math.log2(this.holdCells + 2)));
    this.expiries = new Int32Array(this.candidates.length);
    this.first = new MovingAverage(Math.floor(attackCells / 2) + 1);
    this.second = new MovingAverage(Math.ceil(attackCells / 2) + 1);
  }

  reset(): void {
    this.head = this.tail = this.now = this.falling = this.released = this.deepest = 0;
    this.first.reset();
    this.second.reset();
  }

  /** False if there is nothing to apply: every depth is 0, and so was the one before them. */
  process(): boolean {
    const { depths } = this;
    let busy = this.deepest > 0 || this.first.sum > 0 || this.second.sum > 0;
    for (let cell = 0; cell < depths.length && !busy; cell++) busy = depths[cell] > 0;
    if (!busy) return false;
    this.holdAndRelease();
    this.first.process(depths);
    this.second.process(depths);
    return true;
  }

  private holdAndRelease(): void {
    const { depths, candidates, expiries, holdCells } = this;
    const mask = candidates.length - 1;
    // Two poles of half the time each: the release starts without a corner.
    const step = (2 * this.cellMs) / this.releaseMs;
    let { head, tail, now, falling, released } = this;
    let deepest = 0;
    for (let cell = 0; cell < depths.length; cell++) {
      const needed = depths[cell];
      now = (now + 1) & mask;
      if (head !== tail && expiries[head] === now) head = (head + 1) & mask;
      while (head !== tail && candidates[(tail - 1) & mask] <= needed) tail = (tail - 1) & mask;
      candidates[tail] = needed;
      expiries[tail] = (now + holdCells) & mask;
      tail = (tail + 1) & mask;
      const held = candidates[head];
      falling = held > falling ? held : falling + step * (held - falling);
      released = held > released ? held : released + step * (falling - released);
      depths[cell] = released;
      if (released > deepest) deepest = released;
    }
    this.head = head;
    this.tail = tail;
    this.now = now;
    this.falling = falling < GRAIN / 2 ? 0 : falling;
    this.released = released < GRAIN ? 0 : released;
    this.deepest = deepest;
  }
}
