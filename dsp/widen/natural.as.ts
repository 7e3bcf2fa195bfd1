import { Equaliser, Shape } from '../blocks/equaliser.as.ts';
import { gainToDb } from '../blocks/maths.ts';
import { Ramp } from '../blocks/ramp.as.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import { Block, doubles } from '../kernels/arrays.as.ts';
import { add, subtract } from '../kernels/doubles.as.ts';
import { watched } from './correlation.as.ts';
import { Geometry } from './geometry.ts';
import { toSide } from './mid-side.as.ts';
import { FALL_Q, RISE_Q, Shelves } from './shelves.ts';

/** Widening that filters the side alone, so that the centre and the mono fold-down stay exactly as they were. */
class NaturalWidener implements Processor {
  readonly latencyFrames: i32 = 0;
  private readonly geometry: Geometry = new Geometry();
  private readonly shelves: Shelves = new Shelves();
  private readonly filter: Equaliser;
  private readonly wet: Ramp = new Ramp();
  private readonly minusDry: Ramp = new Ramp();
  private readonly side: Float64Array;
  private readonly change: Float64Array;

  constructor(setup: Setup) {
    this.filter = new Equaliser(2, setup.rateHz, 1);
    this.side = doubles(setup.quantumFrames);
    this.change = doubles(setup.quantumFrames);
  }

  configure(values: Float64Array): void {
    const shelves = this.shelves;
    if (!this.geometry.read(values)) return;
    shelves.design(this.geometry);
    // Both shelves cut by the gain, each outside the band, and the wet level makes up for it.
    const toMiddle = Math.sqrt(Math.sqrt(shelves.gain));
    const cutDb = -gainToDb(shelves.gain);
    this.filter.setBand(0, Shape.LowShelf, shelves.riseHz / toMiddle, cutDb, RISE_Q);
    this.filter.setBand(1, Shape.HighShelf, shelves.fallHz * toMiddle, cutDb, FALL_Q);
    this.wet.target = this.geometry.amount * shelves.ratio;
    this.minusDry.target = -this.geometry.amount;
  }

  reset(): void {
    this.filter.reset();
    this.wet.reset();
    this.minusDry.reset();
  }

  process(block: Block): void {
    const change = this.change;
    toSide(block, this.side);
    this.filter.process(this.side, change);
    this.wet.advance();
    this.minusDry.advance();
    this.wet.scale(change);
    this.minusDry.add(this.side, change);
    add(change, block[0]);
    subtract(change, block[1]);
  }
}

export function createNaturalWidener(setup: Setup): Processor {
  return watched(setup, new NaturalWidener(setup));
}
