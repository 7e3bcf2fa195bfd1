// The package's entry `bantam/presets`. Whatever stands here is promised to every later release: see docs/library.md.
export { toEqualizerApo } from './export/apo.ts';
export { toImpulseResponse } from './export/impulse.ts';
export { DEFAULT_PRESET, FACTORY_PRESETS, findFactoryPreset, FLAT_PRESET, type FactoryPreset } from './factory.ts';
export {
  parsePreset,
  PresetError,
  serialisePreset,
  settingsOf,
  warningsOf,
  withParameters,
  type Preset,
} from './format.ts';
export { importFile, type ImportOptions, type ImportResult } from './import/file.ts';
