// Which of a preset's forms a file holds: a .vstpreset, a line of text or JSON.
import { decodeText } from './decode.ts';
import { checkPresetSize, MAX_PRESET_BYTES, nameFromFile, parsePreset, type Preset } from './format.ts';
import { startsAsJson } from './json.ts';
import { fromTextForm, hasTextForm } from './text-form.ts';

/** Whether JSON is a preset of EasyEffects, however damaged, and not one of Bantam's. */
export const isEasyEffects = (text: string): boolean =>
  startsAsJson(text) && /"(plugins_order|blocklist|num-bands)"/.test(text) && !text.includes('"parameters"');

/**
 * Undefined if the bytes are in none of the forms. `fileName` is without its folder, and names a preset that has no
 * name. The caller reads a .vstpreset, because only the plugin's side knows the state within it.
 */
export async function recognisePreset(
  bytes: Uint8Array,
  fileName: string,
  fromVstPreset: (bytes: Uint8Array, name: string) => Preset | Promise<Preset>,
): Promise<Preset | undefined> {
  const name = nameFromFile(fileName);
  // One byte too many is enough for a refusal, and a long recording need not be decoded as text.
  const { text } = decodeText(bytes.subarray(0, MAX_PRESET_BYTES + 1));
  if (text.startsWith('VST3')) {
    checkPresetSize(bytes);
    return fromVstPreset(bytes, name);
  }
  if (hasTextForm(text)) return fromTextForm(text);
  if (isEasyEffects(text)) return undefined;
  return startsAsJson(text) || /\.json$/i.test(fileName) ? parsePreset(bytes, name) : undefined;
}
