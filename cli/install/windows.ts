// On Windows the user copies the bundle, since its folder takes an administrator. That leaves the presets.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { explain } from '../../codecs/node/errors.ts';
import { factoryVstPresets } from '../../plugin/vstpreset.ts';
import { vst3PresetFolder, writeVst3Presets } from './vst3-presets.ts';

const BUNDLE_FOLDER = 'C:\\Program Files\\Common Files\\VST3';

/** Gives the lines to print. */
export function install(): string[] {
  try {
    writeVst3Presets(vst3PresetFolder());
  } catch (error) {
    throw explain(error, `cannot install into ${vst3PresetFolder()}`);
  }
  return [`VST3 presets: ${vst3PresetFolder()}`, `For the plugin, copy Bantam.vst3 into ${BUNDLE_FOLDER}.`];
}

/** Gives the lines to print. */
export function uninstall(): string[] {
  for (const [name] of factoryVstPresets()) rmSync(join(vst3PresetFolder(), name), { force: true });
  return [
    `Removed the factory presets from ${vst3PresetFolder()}`,
    `For the plugin, delete Bantam.vst3 from ${BUNDLE_FOLDER}.`,
  ];
}
