import type { Channels } from './blocks/block.ts';

/** For the library's entry points: throws a RangeError unless a signal has these channels and these frames. */
export function checkBuffer(audio: Channels, channels: number, frames: number, offset: number): void {
  if (audio.length !== channels) throw new RangeError(`Expected ${channels} channels, and got ${audio.length}`);
  if (!(Number.isInteger(frames) && Number.isInteger(offset) && frames >= 0 && offset >= 0))
    throw new RangeError(`Cannot take ${frames} frames from frame ${offset} on`);
  for (let channel = 0; channel < channels; channel++) {
    if (!(audio[channel].length >= offset + frames))
      throw new RangeError(`Channel ${channel} has ${audio[channel].length} frames, and needs ${offset + frames}`);
  }
}
