// The library's face. It goes by parameter ids, so that slots and the rest of the chain stay free to change.
import type { Channels } from './blocks/block.ts';
import { Chain } from './chain/chain.ts';
import type { Format, Notice } from './chain/module.ts';
import { noticesFor } from './chain/modules.ts';
import type { PlainValue } from './parameters/parameter.ts';
import { packSettings, type Settings } from './parameters/settings.ts';
import { PARAMETERS, slotOf } from './parameters/table.ts';
import { toNumber } from './parameters/values.ts';
import { checkStretch } from './stretch.ts';

/** Bantam's whole sound, for a stream. A wrong argument throws a RangeError and changes nothing. */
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

  /** Glides to new settings. A parameter that they leave out goes to its default. */
  load(settings: Settings): void {
    this.values = packSettings(settings);
    this.chain.setAll(this.values);
  }

  /** Glides one parameter to a new value. */
  set(id: string, value: PlainValue): void {
    const slot = slotOf(id);
    this.values[slot] = toNumber(PARAMETERS[slot], value);
    this.chain.set(slot, this.values, slot);
  }

  /** What a user should be told about the present settings, such as a method that gave way. */
  notices(): Notice[] {
    return noticesFor(this.values, this.chain.format);
  }

  /** Forgets all sound and ends every glide. */
  reset(): void {
    this.chain.reset();
  }

  /** Processes `frames` frames from frame `offset` on, and allocates nothing. Input and output may be the same arrays. */
  process(input: Channels, output: Channels, frames: number = input[0]?.length, offset = 0): void {
    checkStretch(input, this.chain.format.channels, frames, offset);
    checkStretch(output, this.chain.format.channels, frames, offset);
    this.chain.process(input, output, frames, offset);
  }
}

/** Processes a whole sound. The result is in time with it and has its length. */
export function render(sound: Channels, rateHz: number, settings: Settings = {}): Float64Array[] {
  const chain = new Chain({ rateHz, channels: sound.length }, settings, { fixed: true });
  const frames = Math.max(...sound.map((samples) => samples.length));
  checkStretch(sound, sound.length, frames, 0);
  const padded = sound.map((samples) => {
    const copy = new Float64Array(frames + chain.latencyFrames);
    copy.set(samples);
    return copy;
  });
  chain.process(padded, padded);
  return padded.map((samples) => samples.subarray(chain.latencyFrames));
}
