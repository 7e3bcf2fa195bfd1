// How hosts know Bantam. Sessions store these ids, so they never change.

export const PLUGIN_NAME = 'Bantam';
export const VENDOR = 'Bantam';

/** The one VST3 class, both processor and controller, as a .vstpreset file spells it. */
export const VST3_CLASS_ID = '6B1F4C0E92D74A3B8E5C27A1D03F9B64';
export const VST3_CATEGORIES = 'Fx|Mastering';

/** A host's number for the id of a parameter or a group: 32-bit FNV-1a without the top bit, which VST3 reserves. */
export function hostIdOf(id: string): number {
  const bytes = new TextEncoder().encode(id);
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) & 0x7fffffff;
}
