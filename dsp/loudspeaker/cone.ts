import { Equaliser } from '../blocks/equaliser.ts';
import type { Format } from '../chain/module.ts';
import type { Arena } from '../kernels/arena.ts';
import { Box } from './box.ts';

/**
 * Turns a signal into the cone's travel, in units of its travel for full scale far below resonance: the second-order
 * low-pass of a mass on a spring (Larsen and Aarts 2002, equation 10, integrated).
 */
export class Cone extends Equaliser {
  readonly box = new Box();

  constructor(arena: Arena, { rateHz, channels }: Format) {
    super(arena, ['lowpass'], rateHz, channels);
  }

  configure(values: Float64Array): void {
    if (!this.box.read(values)) return;
    this.frequencyHz[0] = this.box.resonanceHz;
    this.q[0] = this.box.q;
    this.design();
  }
}
