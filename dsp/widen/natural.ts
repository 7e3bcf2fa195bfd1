import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { Equaliser } from '../blocks/equaliser.ts';
import { Ramp } from '../blocks/ramp.ts';
import type { Processor, Setup } from '../chain/module.ts';
import type { Doubles } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { Geometry } from './geometry.ts';
import { FALL_Q, RISE_Q, Shelves } from './shelves.ts';

/** Widening that filters the side alone, so that the centre and the mono fold-down stay exactly as they were. */
export class NaturalWidener implements Processor {
  readonly latencyFrames = 0;
  private readonly geometry = new Geometry();
  private readonly shelves = new Shelves();
  private readonly kernels: Kernels;
  private readonly filter: Equaliser;
  private readonly wet: Ramp;
  private readonly minusDry: Ramp;
  private readonly side: Doubles;
  private readonly change: Doubles;

  constructor({ arena, rateHz, quantumFrames }: Setup) {
    this.kernels = arena.kernels;
    this.filter = new Equaliser(arena, ['lowShelf', 'highShelf'], rateHz, 1);
    this.filter.q.set([RISE_Q, FALL_Q]);
    this.side = arena.doubles(quantumFrames);
    this.change = arena.doubles(quantumFrames);
    this.wet = new Ramp(arena);
    this.minusDry = new Ramp(arena);
  }

  configure(values: Float64Array): void {
    const { geometry, shelves, filter } = this;
    geometry.read(values);
    if (!geometry.changed) return;
    geometry.changed = false;
    shelves.design(geometry);
    // Both shelves cut by the gain, each outside the band, and the wet level makes up for it.
    const toMiddle = Math.sqrt(Math.sqrt(shelves.gain));
    filter.frequencyHz[0] = shelves.riseHz / toMiddle;
    filter.frequencyHz[1] = shelves.fallHz * toMiddle;
    filter.gainDb[0] = filter.gainDb[1] = -Math.log(shelves.gain) / NEPERS_PER_DB;
    filter.design();
    this.wet.target = geometry.amount * shelves.ratio;
    this.minusDry.target = -geometry.amount;
  }

  reset(): void {
    this.filter.reset();
    this.wet.reset();
    this.minusDry.reset();
  }

  process(block: Block): void {
    const { side, change, kernels } = this;
    const left = block[0].byteOffset;
    const right = block[1].byteOffset;
    kernels.toSide(left, right, side.byteOffset, side.length);
    this.filter.process(side, change, 0);
    this.wet.advance();
    this.minusDry.advance();
    this.wet.scale(change);
    this.minusDry.add(side, change);
    kernels.add(change.byteOffset, left, side.length);
    kernels.subtract(change.byteOffset, right, side.length);
  }
}
