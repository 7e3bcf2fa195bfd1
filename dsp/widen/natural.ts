import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { Equaliser } from '../blocks/equaliser.ts';
import { Ramp } from '../blocks/ramp.ts';
import type { Processor, Setup } from '../chain/module.ts';
import { Geometry } from './geometry.ts';
import { FALL_Q, RISE_Q, Shelves } from './shelves.ts';

/** Widening that filters the side alone, so that the centre and the mono fold-down stay exactly as they were. */
export class NaturalWidener implements Processor {
  readonly latencyFrames = 0;
  private readonly geometry = new Geometry();
  private readonly shelves = new Shelves();
  private readonly filter: Equaliser;
  private readonly wet = new Ramp();
  private readonly minusDry = new Ramp();
  private readonly side: Float64Array;
  private readonly change: Float64Array;

  constructor({ rateHz, quantumFrames }: Setup) {
    this.filter = new Equaliser(['lowShelf', 'highShelf'], rateHz, 1);
    this.filter.q.set([RISE_Q, FALL_Q]);
    this.side = new Float64Array(quantumFrames);
    this.change = new Float64Array(quantumFrames);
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
    const { side, change } = this;
    const left = block[0];
    const right = block[1];
    for (let n = 0; n < side.length; n++) side[n] = (left[n] - right[n]) / 2;
    this.filter.process(side, change, 0);
    this.wet.advance();
    this.minusDry.advance();
    this.wet.scale(change);
    this.minusDry.add(side, change);
    for (let n = 0; n < side.length; n++) {
      left[n] += change[n];
      right[n] -= change[n];
    }
  }
}
