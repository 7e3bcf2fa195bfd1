// A vector holds one frame of two channels, as f64. In mono, left and right are one array.
import { Setup } from '../chain/processor.as.ts';
import { Block, lastOf } from '../kernels/arrays.as.ts';
import { larger, pair, storePair } from '../kernels/stereo.as.ts';
import { depthFor, DynamicShelf } from './dynamic-shelf.as.ts';
import { BASS_HOLD_MS, cellsIn, cellsWithin, Envelope } from './envelope.as.ts';

const RELEASE_MS: f64 = 120;
/** 1 - 10^(-60 / 40): the shelf takes 60 dB at most. */
const MAX_DEPTH: f64 = 0.9683772233983162;

/** The shelf and the cone are both linear, so the shelf's parts of the unprotected travel tell what it would be at any depth. */
export class TravelLimiter {
  readonly shelf: DynamicShelf;
  limit: f64 = 0;
  /** The travel is carried forward along its slope by this long. */
  leadFrames: f64 = 0;
  private readonly frames: i32;
  private lastTravel: v128 = f64x2.splat(0);

  constructor(setup: Setup) {
    const rateHz = setup.rateHz;
    const attackCells = cellsWithin(setup.budgetFrames, rateHz) - 1;
    const envelope = new Envelope(rateHz, setup.quantumFrames, attackCells, cellsIn(BASS_HOLD_MS, rateHz));
    envelope.releaseMs = RELEASE_MS;
    this.shelf = new DynamicShelf(setup, envelope);
    this.frames = setup.quantumFrames;
  }

  reset(): void {
    this.shelf.reset();
    this.lastTravel = f64x2.splat(0);
  }

  /** Overwrites the travel. Gives the reduction in dB. */
  process(block: Block, travel: Block): f64 {
    const travelLeft = travel[0].dataStart;
    const travelRight = lastOf(travel).dataStart;
    this.carryForward(travelLeft, travelRight);
    this.shelf.split(block, travel);
    this.findDepths(travelLeft, travelRight);
    this.shelf.apply(block);
    return this.shelf.reductionDb();
  }

  private carryForward(left: usize, right: usize): void {
    const lead = f64x2.splat(this.leadFrames);
    let last = this.lastTravel;
    for (let n = 0; n < this.frames; n++, left += 8, right += 8) {
      const travel = pair(left, right);
      storePair(left, right, f64x2.add(travel, f64x2.mul(lead, f64x2.sub(travel, last))));
      last = travel;
    }
    this.lastTravel = last;
  }

  /** The depth from which on the travel stays within the limit, on both sides of the cone. */
  private findDepths(left: usize, right: usize): void {
    const parts = this.shelf.sideChain;
    const envelope = this.shelf.envelope;
    const limit = f64x2.splat(this.limit);
    const deepest = f64x2.splat(MAX_DEPTH);
    // Part of the way down, the shelf's phase can raise a peak that is harmless without it. That is no reason to start.
    const threshold = f64x2.splat(envelope.deepest > 0 ? 0 : this.limit);
    for (let cell = 0, n = 0; cell < envelope.depths.length; cell++) {
      let depth = f64x2.splat(0);
      for (const end = n + envelope.cellFrames; n < end; n++, left += 8, right += 8) {
        const travel = pair(left, right);
        const counts = f64x2.ge(f64x2.abs(travel), threshold);
        if (!v128.any_true(counts)) continue;
        const band = parts.bandAt(n);
        const low = parts.lowAt(n);
        const high = f64x2.sub(f64x2.sub(travel, band), low);
        // No depth gives more travel than the sum of the parts' sizes.
        const bound = f64x2.add(f64x2.abs(high), f64x2.add(f64x2.abs(band), f64x2.abs(low)));
        if (!v128.any_true(f64x2.ge(bound, limit))) continue;
        const outwards = depthFor(band, low, f64x2.sub(limit, high));
        const inwards = depthFor(f64x2.neg(band), f64x2.neg(low), f64x2.add(limit, high));
        const needed = v128.bitselect(f64x2.pmax(outwards, inwards), deepest, f64x2.lt(f64x2.abs(high), limit));
        depth = f64x2.pmax(depth, v128.and(needed, counts));
      }
      envelope.depths[cell] = min(MAX_DEPTH, larger(depth));
    }
  }
}
