// Portable: see docs/dsp.md.
import * as SLOT from '../parameters/slots.generated.ts';
import { ASSUMED_Q } from './points.ts';

/** The closed box that the values describe: the loudspeaker's own, or else the assumed one at `speaker.cutoff`. */
export class Box {
  resonanceHz: number = 0;
  q: number = 0;
  fullScaleExcursion: number = 0;

  /** True if the box has changed. */
  read(values: Float64Array): boolean {
    const known = values[SLOT.hasBox];
    const assumed = 1 - known;
    const resonanceHz = known * values[SLOT.resonanceHz] + assumed * values[SLOT.speakerCutoff];
    const q = known * values[SLOT.q] + assumed * ASSUMED_Q;
    const excursion = values[SLOT.fullScaleExcursion];
    const changed = resonanceHz !== this.resonanceHz || q !== this.q || excursion !== this.fullScaleExcursion;
    this.resonanceHz = resonanceHz;
    this.q = q;
    this.fullScaleExcursion = excursion;
    return changed;
  }

  /**
   * The level at the frequency that the resonance is `ratio` times. The sound pressure follows the cone's acceleration
   * (Larsen and Aarts 2002, Appendix 1).
   */
  levelDb(ratio: number): number {
    const real = ratio * ratio - 1;
    return -10 * Math.log10(real * real + (ratio * ratio) / (this.q * this.q));
  }
}
