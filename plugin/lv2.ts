// Bantam as LV2 hosts see it. Sessions store the URIs and the ports' symbols, so those never change.
import { RESPONSE_HZ } from '../dsp/loudspeaker/points.ts';
import { PROFILE } from '../dsp/loudspeaker/profile.ts';
import type { Parameter } from '../dsp/parameters/parameter.ts';
import { findParameter } from '../dsp/parameters/table.ts';
import { toNumber } from '../dsp/parameters/values.ts';
import { settingsOf, type Preset } from '../presets/format.ts';

export const LV2_URI = {
  stereo: 'urn:bantam:stereo',
  mono: 'urn:bantam:mono',
  editor: 'urn:bantam:editor',
  state: 'urn:bantam:state',
  /** The state's second key: see native/lv2/held_ports.h. */
  held: 'urn:bantam:held',
} as const;

/** LV2 has a port that enables a plugin where others have a bypass. */
export const symbolOf = ({ id }: Parameter): string => (id === 'bypass' ? 'enabled' : id.replaceAll('.', '_'));

/** Hidden ports that describe the loudspeaker's box, for a host that cannot restore state. At 0 the preset decides. */
export const BOX_PORTS = [
  { symbol: 'box_known', name: 'Box Known', max: 1, place: PROFILE.hasBox },
  { symbol: 'box_resonance', name: 'Box Resonance', max: 1e5, place: PROFILE.resonanceHz },
  { symbol: 'box_q', name: 'Box Q', max: 1e3, place: PROFILE.q },
  { symbol: 'box_excursion', name: 'Box Excursion', max: 1e6, place: PROFILE.fullScaleExcursion },
] as const;

/** Likewise for one curve. The kind's port is 0 to leave it to the preset, or else the kind's place in this list, from 1. */
export const CURVE_KINDS = [
  { flag: PROFILE.hasResponse, levels: PROFILE.responseDb },
  { flag: PROFILE.hasCorrection, levels: PROFILE.correctionDb },
] as const;
export const CURVE_KIND_PORT = { symbol: 'curve_kind', name: 'Curve Kind' } as const;
export const CURVE_PORTS = Array.from(RESPONSE_HZ, (hz) => ({
  symbol: `curve_${Math.round(hz)}`,
  name: `Curve at ${Math.round(hz)} Hz`,
}));
export const CURVE_LIMIT_DB = 200;

/** The symbol and value of each port that a preset sets. */
export const portValues = (preset: Preset): [string, number][] =>
  Object.entries(settingsOf(preset).parameters).flatMap(([id, plain]) => {
    const parameter = findParameter(id);
    return parameter ? [[symbolOf(parameter), toNumber(parameter, plain)]] : [];
  });
