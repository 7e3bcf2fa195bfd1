import { FLAT_PARAMETERS } from '../dsp/parameters/settings.ts';
import { soundParameters } from './format.ts';
import { FORMAT_VERSION, type Preset } from './schema.ts';

export interface FactoryPreset {
  /** What `--preset` takes. It never changes. */
  readonly id: string;
  /** A heading for lists. */
  readonly group: string;
  readonly preset: Preset;
}

export const DEFAULT_PRESET: Preset = {
  version: FORMAT_VERSION,
  name: 'Default',
  author: 'Bantam',
  notes: 'A generic laptop: bass with its high-pass, and the limiter. The figures are typical, not measured.',
  parameters: soundParameters(),
  loudspeaker: { cutoff: { basis: 'typical' }, geometry: { basis: 'typical' } },
};

export const FLAT_PRESET: Preset = {
  version: FORMAT_VERSION,
  name: 'Flat',
  author: 'Bantam',
  notes: 'Everything off: the samples pass unchanged.',
  parameters: soundParameters(FLAT_PARAMETERS),
};

export const FACTORY_PRESETS: readonly FactoryPreset[] = [
  { id: 'default', group: 'Basic', preset: DEFAULT_PRESET },
  { id: 'flat', group: 'Basic', preset: FLAT_PRESET },
];

/** Names are the same whatever their case, and however their accents are composed. */
export const sameName = (a: string, b: string): boolean =>
  a.trim().normalize().toLowerCase() === b.trim().normalize().toLowerCase();

export const findFactoryPreset = (idOrName: string): Preset | undefined =>
  FACTORY_PRESETS.find(({ id, preset }) => sameName(id, idOrName) || sameName(preset.name, idOrName))?.preset;
