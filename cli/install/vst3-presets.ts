// The factory presets, where Steinberg's "Preset Locations" has hosts look for a user's.
import { mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { PLUGIN_NAME, VENDOR } from '../../plugin/identity.ts';
import { factoryVstPresets } from '../../plugin/vstpreset.ts';

/** Within the runtime. */
export const VST3_PRESETS = 'vst3-presets';

/** On Windows it is for factory presets alone. On Linux, hosts also save the user's own presets there. */
export const vst3PresetFolder = (): string =>
  process.platform === 'win32'
    ? join(process.env.APPDATA ?? join(homedir(), 'AppData/Roaming'), 'VST3 Presets', VENDOR, PLUGIN_NAME)
    : join(homedir(), '.vst3/presets', VENDOR, PLUGIN_NAME);

export function writeVst3Presets(folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, bytes] of factoryVstPresets()) writeFileSync(join(folder, name), bytes);
}
