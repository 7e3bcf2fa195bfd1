import { PROFILE_SLOT } from '../parameters/settings.ts';
import { slotOf } from '../parameters/table.ts';
import { ASSUMED_BOX, PROFILE } from './profile.ts';

const CUTOFF = slotOf('speaker.cutoff');

/** The closed box that the values describe: the loudspeaker's own, or else the assumed one at `speaker.cutoff`. */
export class Box {
  resonanceHz = 0;
  q = 0;
  fullScaleExcursion = 0;

  /** True if the box has changed. */
  read(values: Float64Array): boolean {
    const known = values[PROFILE_SLOT + PROFILE.hasBox];
    const assumed = 1 - known;
    const resonanceHz = known * values[PROFILE_SLOT + PROFILE.resonanceHz] + assumed * values[CUTOFF];
    const q = known * values[PROFILE_SLOT + PROFILE.q] + assumed * ASSUMED_BOX.q;
    const excursion = values[PROFILE_SLOT + PROFILE.fullScaleExcursion];
    const changed = resonanceHz !== this.resonanceHz || q !== this.q || excursion !== this.fullScaleExcursion;
    this.resonanceHz = resonanceHz;
    this.q = q;
    this.fullScaleExcursion = excursion;
    return changed;
  }
}
