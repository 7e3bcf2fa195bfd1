// The .vstpreset container, as the VST3 SDK's vstpresetfile.h lays it out: a header, the chunks, and a list of them.
import { PresetError } from '../presets/error.ts';
import { DEFAULT_PRESET, FACTORY_PRESETS } from '../presets/factory.ts';
import { soundParameters, toPreset, withParameters, type Preset } from '../presets/format.ts';
import { VST3_CLASS_ID } from './identity.ts';
import { decodeState, encodeState, type State } from './state.ts';

/** 'VST3', a 32-bit version, the class id in 32 characters, and the list's 64-bit offset. All is little-endian. */
const [CLASS_ID_AT, LIST_OFFSET_AT, HEADER_BYTES] = [8, 40, 48];
/** 'List' and a 32-bit count; then for each chunk its id, and its 64-bit offset and size. */
const [LIST_HEAD_BYTES, ENTRY_BYTES] = [8, 20];

const isVstPreset = (bytes: Uint8Array): boolean => Buffer.from(bytes.subarray(0, 4)).toString() === 'VST3';

/** Bantam has no controller state, so the component's is the only chunk. */
export function toVstPreset(preset: Preset): Uint8Array {
  const state = encodeState({ parameters: soundParameters(preset.parameters), preset });
  const header = Buffer.alloc(HEADER_BYTES);
  header.write('VST3');
  header.writeInt32LE(1, 4);
  header.write(VST3_CLASS_ID, CLASS_ID_AT);
  header.writeBigInt64LE(BigInt(HEADER_BYTES + state.length), LIST_OFFSET_AT);
  const list = Buffer.alloc(LIST_HEAD_BYTES + ENTRY_BYTES);
  list.write('List');
  list.writeInt32LE(1, 4);
  list.write('Comp', LIST_HEAD_BYTES);
  list.writeBigInt64LE(BigInt(HEADER_BYTES), LIST_HEAD_BYTES + 4);
  list.writeBigInt64LE(BigInt(state.length), LIST_HEAD_BYTES + 12);
  return Buffer.concat([header, state, list]);
}

function componentState(file: Buffer): State {
  const damaged = new PresetError('The .vstpreset is cut short or damaged');
  if (!isVstPreset(file) || file.length < HEADER_BYTES) throw damaged;
  if (file.toString('latin1', CLASS_ID_AT, LIST_OFFSET_AT).toUpperCase() !== VST3_CLASS_ID) {
    throw new PresetError('The .vstpreset belongs to another plugin');
  }
  const list = file.subarray(Number(file.readBigUInt64LE(LIST_OFFSET_AT)));
  if (list.toString('latin1', 0, 4) !== 'List') throw damaged;
  for (let at = LIST_HEAD_BYTES; at + ENTRY_BYTES <= list.length; at += ENTRY_BYTES) {
    if (list.toString('latin1', at, at + 4) !== 'Comp') continue;
    const [offset, size] = [4, 12].map((field) => Number(list.readBigUInt64LE(at + field)));
    try {
      return decodeState(file.subarray(offset, offset + size));
    } catch (error) {
      throw new PresetError((error as Error).message, { cause: error });
    }
  }
  throw damaged;
}

/** Where a host saved it after controls had moved, the preset has their values, and `name` for its name. */
export function fromVstPreset(bytes: Uint8Array, name: string): Preset {
  const state = componentState(Buffer.from(bytes));
  const loaded = state.preset ? toPreset(state.preset) : DEFAULT_PRESET;
  const controls = soundParameters(state.parameters);
  const moved = Object.entries(soundParameters(loaded.parameters)).some(([id, value]) => value !== controls[id]);
  return moved ? toPreset({ ...withParameters(loaded, controls), name }) : loaded;
}

/** Each factory preset as a file for a host's preset browser, which shows the file's name. */
export const factoryVstPresets = (): [fileName: string, bytes: Uint8Array][] =>
  FACTORY_PRESETS.map(({ preset }) => [
    `${preset.name.replaceAll(':', ',').replace(/[\\*?/"<>|]/g, '_')}.vstpreset`,
    toVstPreset(preset),
  ]);
