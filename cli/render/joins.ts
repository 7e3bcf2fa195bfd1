// Finding files that run into each other, as the tracks of a gapless album do.
import type { Sound } from '../../codecs/types.ts';
import type { Format } from '../../dsp/chain/module.ts';

const END_MS = 5;
/** -50 dBFS. A step between quieter ends is lost in the music around it. */
const AUDIBLE = 0.003;
/** The join may bend the waveform this many times as sharply as anything beside it. */
const MAX_BEND_RATIO = 2;

/** The first and the last few milliseconds of a file. */
export class Ends {
  readonly head: number[][];
  readonly tail: number[][];
  private readonly frames: number;

  constructor({ rateHz, channels }: Format) {
    this.frames = Math.round((rateHz * END_MS) / 1000);
    [this.head, this.tail] = [0, 1].map(() => Array.from({ length: channels }, (): number[] => []));
  }

  add(block: Sound): void {
    const { head, tail, frames } = this;
    block.forEach((samples, channel) => {
      head[channel].push(...samples.subarray(0, frames - head[channel].length));
      tail[channel] = [...tail[channel], ...samples.subarray(-frames)].slice(-frames);
    });
  }
}

/** The largest second difference. */
const bendOf = (samples: readonly number[]): number =>
  Math.max(0, ...samples.slice(2).map((sample, n) => Math.abs(sample - 2 * samples[n + 1] + samples[n])));
const peakOf = (channels: readonly number[][]): number => Math.max(0, ...channels.flat().map(Math.abs));

/** Whether the signal is audible on both sides of a join, and passes it as smoothly as it runs on either side. */
export function runsInto({ tail }: Ends, { head }: Ends): boolean {
  if (tail.length !== head.length || Math.min(peakOf(tail), peakOf(head)) < AUDIBLE) return false;
  return tail.every((before, channel) => {
    const after = head[channel];
    const bend = bendOf([...before.slice(-2), ...after.slice(0, 2)]);
    return bend <= AUDIBLE + MAX_BEND_RATIO * Math.min(bendOf(before), bendOf(after));
  });
}
