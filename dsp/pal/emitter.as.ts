// The emitter's audible response in air: the preset's measured curve, or else a model that rises by 12 dB an octave, as
// Berktay's solution does, and is level above `pal.corner`.
import { Equaliser, Shape } from '../blocks/equaliser.as.ts';
import { dbToGain } from '../blocks/maths.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import { RESPONSE_HZ, RESPONSE_POINTS } from '../loudspeaker/points.ts';
import * as SLOT from '../parameters/slots.generated.ts';

/** Geng's equation 25 in dB at each of RESPONSE_HZ: how far the equalised response lies under its highest point. */
export function readInverseResponse(values: Float64Array, inverseDb: Float64Array): void {
  const measured = values[SLOT.hasResponse];
  const lowering = dbToGain(2 * values[SLOT.palEqualise]);
  let highestDb = -Infinity;
  for (let point = 0; point < RESPONSE_POINTS; point++) {
    const ratio = RESPONSE_HZ[point] / values[SLOT.palCorner];
    const rise = ratio * ratio * ratio * ratio;
    const modelDb = 10 * Math.log10(rise / (1 + rise));
    const equaliserDb = 10 * Math.log10((1 + rise) / (1 + rise * lowering));
    inverseDb[point] = measured * values[SLOT.responseDb + point] + (1 - measured) * modelDb + equaliserDb;
    highestDb = max(highestDb, inverseDb[point]);
  }
  for (let point = 0; point < RESPONSE_POINTS; point++) inverseDb[point] = highestDb - inverseDb[point];
}

/** A bass method, if any, and then a shelf that undoes the air's slope from the corner down. */
export class Equalised implements Processor {
  readonly latencyFrames: i32;
  private readonly method: Processor | null;
  private readonly shelf: Equaliser;

  constructor(setup: Setup, method: Processor | null) {
    this.latencyFrames = method ? method.latencyFrames : 0;
    this.method = method;
    this.shelf = new Equaliser(1, setup.rateHz, setup.channels);
  }

  configure(values: Float64Array): void {
    const method = this.method;
    const gainDb = -values[SLOT.palEqualise];
    if (method) method.configure(values);
    this.shelf.setBand(0, Shape.HighShelf, values[SLOT.palCorner] * dbToGain(gainDb / 4), gainDb);
  }

  reset(): void {
    const method = this.method;
    if (method) method.reset();
    this.shelf.reset();
  }

  process(block: Block): void {
    const method = this.method;
    if (method) method.process(block);
    this.shelf.processBlock(block, block);
  }
}

export function createEmitterEqualiser(setup: Setup): Processor {
  return new Equalised(setup, null);
}
