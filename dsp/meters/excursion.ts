import type { Channels } from '../blocks/block.ts';
import type { Format } from '../chain/module.ts';
import type { Handle } from '../kernels/address.ts';
import { Arena } from '../kernels/arena.ts';
import { Box } from '../loudspeaker/box.ts';
import { packSettings, type Settings } from '../parameters/settings.ts';

const PIECE_FRAMES = 1024;

/** Estimates how far a signal moves the loudspeaker's cone. */
export class ExcursionMeter {
  /** The largest travel of any channel, as a multiple of the rated travel. Set it to 0 to measure from here on. */
  peak = 0;
  private readonly arena = new Arena();
  private readonly travel = this.arena.doubles(PIECE_FRAMES);
  private readonly box = new Box();
  private readonly cone: Handle<'Cone'>;

  constructor({ rateHz, channels }: Format, settings: Settings) {
    this.cone = this.arena.kernels.createCone(rateHz, channels);
    this.configure(settings);
  }

  configure(settings: Settings): void {
    const { box } = this;
    if (box.read(packSettings(settings))) this.arena.kernels.tuneCone(this.cone, box.resonanceHz, box.q);
  }

  /** Takes `frames` frames from frame `offset` on. NaN and infinity count as silence. */
  process(audio: Channels, frames: number = audio[0].length, offset = 0): void {
    const { travel } = this;
    let largest = 0;
    for (const [channel, samples] of audio.entries()) {
      for (let at = offset; at < offset + frames; at += PIECE_FRAMES) {
        const count = Math.min(PIECE_FRAMES, offset + frames - at);
        for (let n = 0; n < count; n++) travel[n] = Math.abs(samples[at + n]) < 1e30 ? samples[at + n] : 0;
        this.arena.kernels.runCone(this.cone, travel.byteOffset, channel, count);
        for (let n = 0; n < count; n++) largest = Math.max(largest, Math.abs(travel[n]));
      }
    }
    this.peak = Math.max(this.peak, largest * this.box.fullScaleExcursion);
  }
}
