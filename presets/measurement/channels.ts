import { PresetError, quote } from '../error.ts';

const NAMES = [/^(l|left|1)$/i, /^(r|right|2)$/i];

/** All of them, or the one that the user names. Where there is one, it is both left and right. */
export function chooseChannels<Channel>(channels: readonly Channel[], wanted: string | undefined): readonly Channel[] {
  if (wanted === undefined) return channels;
  const index = NAMES.findIndex((name) => name.test(wanted.trim()));
  if (index < 0) throw new PresetError(`There is no channel ${quote(wanted)}: choose left or right`);
  return [channels[index] ?? channels[0]];
}
