// The library's public interface. It uses parameter ids, so that slots and the rest of the chain stay free to change.
import type { Channels } from './blocks/block.ts';
import { Chain } from './chain/chain.ts';
import type { Format, Notice as ModuleNotice } from './chain/module.ts';
import { noticesFor } from './chain/notices.ts';
import type { PlainValue } from './parameters/parameter.ts';
import { packSettings, type Settings } from './parameters/settings.ts';
import { checkedId, PARAMETERS, slotOf } from './parameters/table.ts';
import { toNumber } from './parameters/values.ts';
import { checkBuffer } from './check-buffer.ts';

export type Notice = ModuleNotice<string>;

/** Bantam's whole chain, for a stream. A wrong argument throws a RangeError and changes nothing. */
export class Bantam {
  private readonly chain: Chain;
  private values: Float64Array;

  constructor(format: Format, settings: Settings = {}) {
    this.chain = new Chain(format, settings);
    this.values = packSettings(settings);
  }

  /** How far the output lags the input. It depends on the rate and the parameter `latency` alone. */
  get latencyFrames(): number {
    return this.chain.latencyFrames;
  }

  /** Moves smoothly to new settings. A parameter that they leave out goes to its default. */
  load(settings: Settings): void {
    this.values = packSettings(settings);
    this.chain.setAll(this.values);
  }

  /** Moves one parameter smoothly to a new value. */
  set(id: string, value: PlainValue): void {
    const slot = slotOf(checkedId(id));
    this.values[slot] = toNumber(PARAMETERS[slot], value);
    this.chain.set(slot, this.values, slot);
  }

  /** What a user should be told about the present settings, such as a method that fell back to another. */
  notices(): Notice[] {
    return noticesFor(this.values, this.chain.format);
  }

  /** Clears all signal state and ends all smoothing. */
  reset(): void {
    this.chain.reset();
  }

  /** Processes `frames` frames from frame `offset` on, and creates no objects. Input and output may be the same arrays. */
  process(input: Channels, output: Channels, frames: number = input[0]?.length, offset = 0): void {
    checkBuffer(input, this.chain.format.channels, frames, offset);
    checkBuffer(output, this.chain.format.channels, frames, offset);
    this.chain.process(input, output, frames, offset);
  }
}

/** Processes a whole signal. The result is in time with it and has its length. */
export function render(audio: Channels, rateHz: number, settings: Settings = {}): Float64Array[] {
  const chain = new Chain({ rateHz, channels: audio.length }, settings, { fixed: true });
  const frames = Math.max(...audio.map((samples) => samples.length));
  checkBuffer(audio, audio.length, frames, 0);
  const padded = audio.map((samples) => {
    const copy = new Float64Array(frames + chain.latencyFrames);
    copy.set(samples);
    return copy;
  });
  chain.process(padded, padded);
  return padded.map((samples) => samples.subarray(chain.latencyFrames));
}
