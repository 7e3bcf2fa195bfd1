// Hosts store automation by a port's or a parameter's index as well as by its id. So the order in which they see them is
// this list's, whatever the order of the parameter table.
import { CURVE_PORTS } from './lv2.ts';

/** Stands for a plugin's audio ports: its inputs, and then its outputs. */
export const AUDIO_PORTS = 'audio';

/** LV2's port symbols. It only ever grows at its end. */
export const PORT_ORDER: readonly string[] = `
  enabled latency speaker_cutoff speaker_angle
  bass_on bass_generator bass_gain bass_decay bass_balance bass_lowest bass_keep bass_slope bass_channels bass_match
  bass_playback bass_design bass_listen
  treble_on treble_method treble_auto treble_edge treble_gain treble_noise treble_listen
  widen_on widen_method widen_angle widen_amount widen_limit
  pal_on pal_bass pal_modulation pal_carrier pal_depth pal_sideband pal_bandwidth pal_corner pal_equalise pal_shelf
  pal_boost pal_harmonics pal_gains pal_auto pal_pitch pal_preview
  output_gain protect_on protect_limit limiter_on limiter_ceiling limiter_release audition_speaker audition_compare
  box_known box_resonance box_q box_excursion freewheel latency_frames notices ${AUDIO_PORTS}
  bass_level correction_on correction_amount correction_extension correction_tilt correction_bass correction_boost
  correction_cut leveller_on leveller_target leveller_range leveller_time limiter_method
  curve_kind ${CURVE_PORTS.map(({ symbol }) => symbol).join(' ')}
`
  .trim()
  .split(/\s+/);

/** What the list does not name yet comes last, in the order given. */
export function inPortOrder<Item>(items: readonly Item[], symbolOf: (item: Item) => string): Item[] {
  const rank = (item: Item): number => {
    const index = PORT_ORDER.indexOf(symbolOf(item));
    return index < 0 ? PORT_ORDER.length : index;
  };
  return [...items].sort((a, b) => rank(a) - rank(b));
}
