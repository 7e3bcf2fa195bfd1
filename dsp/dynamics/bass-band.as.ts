// A vector holds one frame of two channels, as f64. In mono, left and right are one array.
import { clamp } from '../blocks/maths.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block, lastOf } from '../kernels/arrays.as.ts';
import { copyBlock } from '../kernels/doubles.as.ts';
import { larger, pair } from '../kernels/stereo.as.ts';
import { depthFor, DynamicShelf } from './dynamic-shelf.as.ts';
import { cellsIn, cellsWithin, Envelope } from './envelope.as.ts';
import { HalfCycleHold } from './half-cycle-hold.as.ts';

/** The shelf's corner is this multiple of the loudspeaker's cutoff, within bounds that keep it off 2 kHz and up. */
const CORNER_RATIO: f64 = 1.25;
const MIN_CORNER_HZ: f64 = 200;
const MAX_CORNER_HZ: f64 = 1250;
/** The band leaves this much (2 dB) over the ceiling to the final stage. That ducks little, and is louder. */
const ALLOWANCE: f64 = 1.26;
/** The bass is never cut below this multiple of the recent peak above the corner: a mix that is loud all over keeps it. */
const BASS_TO_REST: f64 = 1.2;
const REST_FALL_MS: f64 = 60;
/** 24 dB. */
const MAX_DEPTH: f64 = 0.75;
/** With less look-ahead than this the attack comes late, and the final stage takes the start of a note. */
const MIN_ATTACK_MS: f64 = 1.5;

/** Turns down the bass alone where it takes the signal over the ceiling, so that the final stage need not duck the rest. */
export class BassBand {
  private readonly shelf: DynamicShelf;
  private readonly hold: HalfCycleHold;
  private readonly restFall: f64;
  private readonly undelayed: Block;
  private limit: f64 = 0;
  private restPeak: f64 = 0;

  constructor(setup: Setup) {
    const rateHz = setup.rateHz;
    const attackCells = max(cellsWithin(setup.budgetFrames, rateHz) - 1, cellsIn(MIN_ATTACK_MS, rateHz));
    this.shelf = new DynamicShelf(setup, new Envelope(rateHz, setup.quantumFrames, attackCells, attackCells + 1));
    this.hold = new HalfCycleHold(rateHz);
    this.undelayed = setup.createBlock();
    this.restFall = Math.exp((-1000 * setup.quantumSeconds) / REST_FALL_MS);
  }

  configure(ceiling: f64, releaseMs: f64, cutoffHz: f64): void {
    this.limit = ALLOWANCE * ceiling;
    this.shelf.envelope.releaseMs = releaseMs;
    this.shelf.tune(clamp(CORNER_RATIO * cutoffHz, MIN_CORNER_HZ, MAX_CORNER_HZ));
  }

  reset(): void {
    this.shelf.reset();
    this.hold.reset();
    this.restPeak = 0;
  }

  /** Gives the reduction in dB. */
  process(block: Block): f64 {
    copyBlock(block, this.undelayed);
    this.shelf.split(block, this.undelayed);
    this.findDepths(this.undelayed[0].dataStart, lastOf(this.undelayed).dataStart);
    this.shelf.apply(block);
    return this.shelf.reductionDb();
  }

  private findDepths(left: usize, right: usize): void {
    const parts = this.shelf.sideChain;
    const depths = this.shelf.envelope.depths;
    const cellFrames = this.shelf.envelope.cellFrames;
    const limit = f64x2.splat(this.limit);
    const signBit = f64x2.splat(-0.0);
    let restPeak = f64x2.splat(this.restPeak < 1e-9 ? 0 : this.restPeak * this.restFall);
    for (let cell = 0, n = 0; cell < depths.length; cell++) {
      let depth = f64x2.splat(0);
      for (const end = n + cellFrames; n < end; n++, left += 8, right += 8) {
        const x = pair(left, right);
        const high = f64x2.sub(x, f64x2.add(parts.bandAt(n), parts.lowAt(n)));
        restPeak = f64x2.pmax(restPeak, f64x2.abs(high));
        const over = f64x2.gt(f64x2.abs(x), limit);
        if (!v128.any_true(over)) continue;
        // The parts are taken with the sign that makes this peak positive.
        const sign = v128.and(x, signBit);
        const floor = f64x2.splat(max(this.limit, BASS_TO_REST * larger(restPeak)));
        const room = f64x2.pmax(floor, f64x2.sub(limit, v128.xor(high, sign)));
        const needed = depthFor(v128.xor(parts.bandAt(n), sign), v128.xor(parts.lowAt(n), sign), room);
        depth = f64x2.pmax(depth, v128.and(needed, over));
      }
      depths[cell] = min(MAX_DEPTH, larger(this.hold.next(depth, parts.lowAt(n - 1))));
    }
    this.restPeak = larger(restPeak);
  }
}
