import { dbToGain } from '../blocks/maths.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block, Floats, floats, lastOf } from '../kernels/arrays.as.ts';
import { promoted } from '../kernels/floats.as.ts';
import { pair, storePair } from '../kernels/stereo.as.ts';
import { BELL_COUNT, BELL_Q, BellFit } from './bell-fit.ts';
import { Bell, Group, GROUP } from './bells.as.ts';

/**
 * Peaking filters in series, which play a `BellFit`: aim `fit`, then call `design`. Those at 0 dB cost nothing, and if all
 * are, the signal stays exactly as it is.
 */
export class BellRow {
  readonly fit: BellFit;
  private readonly all: StaticArray<Bell> = new StaticArray<Bell>(BELL_COUNT);
  /** Set by a reset: the next block uses the newest design from its first frame. */
  private atRest: boolean = true;
  /** Those that this block runs at a steady gain. `unity` fills their last group. */
  private readonly steady: StaticArray<Bell> = new StaticArray<Bell>(BELL_COUNT + GROUP);
  private readonly unity: Bell = new Bell();
  private readonly group: Group = new Group();
  /** Left and right in turn. */
  private readonly frames: Floats;

  constructor(setup: Setup) {
    this.fit = new BellFit(setup.rateHz);
    this.frames = floats(2 * (setup.quantumFrames + 2 * GROUP)).view(2 * GROUP, 2 * setup.quantumFrames);
    for (let index = 0; index < BELL_COUNT; index++) this.all[index] = new Bell();
  }

  design(): void {
    const fit = this.fit;
    fit.solve();
    for (let index = 0; index < BELL_COUNT; index++)
      this.all[index].design(fit.centreOf(index), BELL_Q, dbToGain(fit.gainsDb[index] / 2));
  }

  reset(): void {
    for (let index = 0; index < BELL_COUNT; index++) this.all[index].clear();
    this.atRest = true;
  }

  process(block: Block): void {
    const left = block[0].dataStart;
    const right = lastOf(block).dataStart;
    const frames = this.frames.dataStart;
    const bytes = usize(block[0].byteLength);
    for (let at: usize = 0; at < bytes; at += 8)
      v128.store64_lane(frames + at, f32x4.demote_f64x2_zero(pair(left + at, right + at)), 0);
    let count = 0;
    let changed = false;
    for (let index = 0; index < BELL_COUNT; index++) {
      const bell = this.all[index];
      if (this.atRest) bell.settle();
      if (bell.isRetuned()) {
        // The order must not change, since each state belongs to the signal at its place in the row.
        this.runSteady(count);
        count = 0;
        bell.retune(frames, block[0].length);
        changed = true;
      } else if (!bell.isFlat()) this.steady[count++] = bell;
    }
    this.atRest = false;
    if (!changed && count === 0) return;
    this.runSteady(count);
    for (let at: usize = 0; at < bytes; at += 8) storePair(left + at, right + at, promoted(frames + at));
  }

  private runSteady(count: i32): void {
    for (let index = count; index % GROUP > 0; index++) this.steady[index] = this.unity;
    for (let first = 0; first < count; first += GROUP)
      this.group.filter(this.steady, first, this.frames.dataStart, this.frames.length >> 1);
  }
}
