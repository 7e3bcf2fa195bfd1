import { dbToGain } from '../blocks/maths.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block, Floats, floats, lastOf } from '../kernels/arrays.as.ts';
import { copyBlock } from '../kernels/doubles.as.ts';
import { demoted } from '../kernels/floats.as.ts';
import { BELL_COUNT, BELL_Q, BellFit } from './bell-fit.ts';
import { Bell, BellPair, GROUP, runPairs } from './bells.as.ts';

/**
 * Peaking filters in series, which play a `BellFit`: aim `fit`, then call `design`. Those at 0 dB cost nothing, and if all
 * are, the signal stays exactly as it is.
 *
 * Each group of bells takes the later half of a quantum while the next group takes the earlier half.
 */
export class BellRow {
  readonly fit: BellFit;
  private readonly all: StaticArray<Bell> = new StaticArray<Bell>(BELL_COUNT);
  /** Those that are not at 0 dB, and one that stands for none. */
  private readonly active: StaticArray<Bell> = new StaticArray<Bell>(BELL_COUNT);
  private activeCount: i32 = 0;
  private readonly unity: Bell = new Bell();
  /** Each active bell beside the one a group before it, in whole groups. */
  private readonly pairs: StaticArray<BellPair> = new StaticArray<BellPair>(BELL_COUNT + 2 * GROUP);
  private readonly folded: Floats;
  /** Set by a reset: the next block uses the newest design from its first frame. */
  private atRest: boolean = true;
  private redesigned: boolean = false;

  constructor(setup: Setup) {
    this.fit = new BellFit(setup.rateHz);
    this.folded = floats(2 * setup.quantumFrames);
    for (let index = 0; index < BELL_COUNT; index++) this.all[index] = new Bell();
    for (let index = 0; index < this.pairs.length; index++) this.pairs[index] = new BellPair(this.unity, this.unity);
  }

  design(): void {
    const fit = this.fit;
    fit.solve();
    for (let index = 0; index < BELL_COUNT; index++)
      this.all[index].design(fit.centreOf(index), BELL_Q, dbToGain(fit.gainsDb[index] / 2));
    this.redesigned = true;
  }

  reset(): void {
    for (let index = 0; index < BELL_COUNT; index++) this.all[index].clear();
    this.atRest = true;
  }

  /** The two may be the same. */
  process(input: Block, output: Block): void {
    if (this.atRest) this.settle();
    if (!this.redesigned && this.activeCount === 0) return copyBlock(input, output);
    const folded = this.folded.dataStart;
    const frames = input[0].length;
    const pairs = this.pairs;
    fold(input, folded);
    if (this.redesigned) {
      for (let index = 0; index < BELL_COUNT; index++)
        if (!this.all[index].isIdle()) this.all[index].retune(folded, frames);
      this.settle();
    } else {
      for (let first = 0; first < this.activeCount + GROUP; first += GROUP)
        runPairs(pairs[first], pairs[first + 1], pairs[first + 2], pairs[first + 3], folded, frames);
    }
    unfold(folded, output);
  }

  /** Jumps to the newest design, and pairs the bells for it. */
  private settle(): void {
    this.activeCount = 0;
    for (let index = 0; index < BELL_COUNT; index++) {
      const bell = this.all[index];
      bell.settle();
      if (!bell.isIdle()) this.active[this.activeCount++] = bell;
    }
    for (let index = 0; index < this.pairs.length; index++)
      this.pairs[index].join(this.activeAt(index - GROUP), this.activeAt(index));
    this.atRest = this.redesigned = false;
  }

  private activeAt(index: i32): Bell {
    return index >= 0 && index < this.activeCount ? this.active[index] : this.unity;
  }
}

function fold(block: Block, folded: usize): void {
  const left = block[0].dataStart;
  const right = lastOf(block).dataStart;
  for (let at: usize = 0, half = usize(block[0].byteLength) >> 1; at < half; at += 16, folded += 32) {
    const lefts = demoted(v128.load(left + half + at), v128.load(left + at));
    const rights = demoted(v128.load(right + half + at), v128.load(right + at));
    v128.store(folded, f32x4.shuffle(lefts, rights, 0, 4, 2, 6));
    v128.store(folded, f32x4.shuffle(lefts, rights, 1, 5, 3, 7), 16);
  }
}

function unfold(folded: usize, block: Block): void {
  const left = block[0].dataStart;
  const right = lastOf(block).dataStart;
  for (let at: usize = 0, half = usize(block[0].byteLength) >> 1; at < half; at += 16, folded += 32) {
    const later = f32x4.shuffle(v128.load(folded), v128.load(folded, 16), 0, 4, 1, 5);
    const earlier = f32x4.shuffle(v128.load(folded), v128.load(folded, 16), 2, 6, 3, 7);
    v128.store(left + half + at, f64x2.promote_low_f32x4(later));
    v128.store(right + half + at, f64x2.promote_low_f32x4(f32x4.shuffle(later, later, 2, 3, 2, 3)));
    v128.store(left + at, f64x2.promote_low_f32x4(earlier));
    v128.store(right + at, f64x2.promote_low_f32x4(f32x4.shuffle(earlier, earlier, 2, 3, 2, 3)));
  }
}
