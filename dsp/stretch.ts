import type { Channels } from './blocks/block.ts';

/** For the library's entry points: throws a RangeError unless a sound has these channels and these frames. */
export function checkStretch(sound: Channels, channels: number, frames: number, offset: number): void {
  if (sound.length !== channels) throw new RangeError(`Expected ${channels} channels, and got ${sound.length}`);
  if (!(Number.isInteger(frames) && Number.isInteger(offset) && frames >= 0 && offset >= 0))
    throw new RangeError(`Cannot take ${frames} frames from frame ${offset} on`);
  for (let channel = 0; channel < channels; channel++) {
    if (!(sound[channel].length >= offset + frames))
      throw new RangeError(`Channel ${channel} has ${sound[channel].length} frames, and needs ${offset + frames}`);
  }
}
