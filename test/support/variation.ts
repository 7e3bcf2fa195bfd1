import { PROFILE } from '../../dsp/loudspeaker/profile.ts';
import { PROFILE_SLOT } from '../../dsp/parameters/settings.ts';
import { PARAMETERS } from '../../dsp/parameters/table.ts';
import { fromNormalised } from '../../dsp/parameters/values.ts';

/** Irrational steps visit a range evenly, and no two slots move alike. */
const position = (turn, slot) => (turn * Math.sqrt(2.1 + slot)) % 1;

/** The `turn`th variation of some values. Every fourth one has its numbers at the ends of their ranges. */
export function variation(values, turn) {
  return values.map((value, slot) => {
    const at = position(turn + 1, slot);
    const parameter = PARAMETERS[slot];
    if (!parameter) {
      // Fitting a curve takes long, so few have one.
      if (slot === PROFILE_SLOT + PROFILE.hasResponse) return turn % 12 === 11 ? 0.5 : 0;
      return slot === PROFILE_SLOT + PROFILE.hasBox ? (turn % 3) / 2 : value + at;
    }
    if (!parameter.automatable) return value;
    if (parameter.kind === 'toggle' && parameter.smoothingMs > 0) return Math.floor(3 * at) / 2;
    return fromNormalised(parameter, turn % 4 === 3 ? Math.round(at) : at);
  });
}
