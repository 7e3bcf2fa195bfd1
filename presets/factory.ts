import { DEVICES } from './factory/devices.ts';
import type { Entry } from './factory/entry.ts';
import { BASIC, PARAMETRIC, SOURCES } from './factory/general.ts';
import { PAPERS } from './factory/papers.ts';
import { soundParameters } from './format.ts';
import { FORMAT_VERSION, type Preset } from './schema.ts';

export interface FactoryPreset {
  /** What `--preset` takes. It never changes. */
  readonly id: string;
  /** A heading for lists. */
  readonly group: string;
  readonly preset: Preset;
}

function factory(group: string, entries: readonly Entry[]): FactoryPreset[] {
  return entries.map(({ id, name, notes, parameters, loudspeaker }) => ({
    id,
    group,
    preset: {
      version: FORMAT_VERSION,
      name,
      author: 'Bantam',
      notes,
      parameters: soundParameters(parameters),
      ...(loudspeaker && { loudspeaker }),
    },
  }));
}

export const FACTORY_PRESETS: readonly FactoryPreset[] = [
  ...factory('Basic', BASIC),
  ...factory('Devices', DEVICES),
  ...factory('Parametric loudspeakers', PARAMETRIC),
  ...factory('Sources', SOURCES),
  ...factory('Papers', PAPERS),
];

export const [DEFAULT_PRESET, FLAT_PRESET] = FACTORY_PRESETS.map(({ preset }) => preset);

/** Names are the same whatever their case, and however their accents are composed. */
export const sameName = (a: string, b: string): boolean =>
  a.trim().normalize().toLowerCase() === b.trim().normalize().toLowerCase();

export const findFactoryPreset = (idOrName: string): Preset | undefined =>
  FACTORY_PRESETS.find(({ id, preset }) => sameName(id, idOrName) || sameName(preset.name, idOrName))?.preset;
