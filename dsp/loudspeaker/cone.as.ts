import { Equaliser, Shape } from '../blocks/equaliser.as.ts';
import { Box } from './box.ts';

/**
 * Turns a signal into the cone's travel, in units of its travel for full scale far below resonance: the second-order
 * low-pass of a mass on a spring (Larsen and Aarts 2002, equation 10, integrated).
 */
export class Cone extends Equaliser {
  readonly box: Box = new Box();

  constructor(rateHz: f64, channels: i32) {
    super(1, rateHz, channels);
  }

  configure(values: Float64Array): void {
    if (this.box.read(values)) this.tune(this.box.resonanceHz, this.box.q);
  }

  tune(resonanceHz: f64, q: f64): void {
    this.setBand(0, Shape.Lowpass, resonanceHz, 0, q);
  }
}

export function createCone(rateHz: f64, channels: i32): Cone {
  return new Cone(rateHz, channels);
}

export function tuneCone(cone: Cone, resonanceHz: f64, q: f64): void {
  cone.tune(resonanceHz, q);
}

/** In place. */
export function runCone(cone: Cone, samples: usize, channel: i32, frames: i32): void {
  cone.filter(samples, samples, samples, samples, channel, channel, frames);
}
