import type { Channels } from '../blocks/block.ts';
import type { Format } from '../chain/module.ts';
import { Cone } from '../loudspeaker/cone.ts';
import { packSettings, type Settings } from '../parameters/settings.ts';
import { Staging } from './staging.ts';

/** Estimates how far a signal moves the loudspeaker's cone. It is for files: `process` allocates. */
export class ExcursionMeter {
  /** The largest travel of any channel, as a multiple of the rated travel. Set it to 0 to measure from here on. */
  peak = 0;
  private readonly staging: Staging;
  private readonly cone: Cone;

  constructor(format: Format, settings: Settings) {
    this.staging = new Staging(format.channels);
    this.cone = new Cone(this.staging.arena, format);
    this.configure(settings);
  }

  configure(settings: Settings): void {
    this.cone.configure(packSettings(settings));
  }

  /** Takes `frames` frames from frame `offset` on. NaN and infinity count as silence. */
  process(audio: Channels, frames: number = audio[0].length, offset = 0): void {
    let largest = 0;
    for (const piece of this.staging.pieces(audio, frames, offset)) {
      for (let channel = 0; channel < piece.length; channel++) {
        const travel = piece[channel];
        this.cone.process(travel, travel, channel);
        for (let n = 0; n < travel.length; n++) largest = Math.max(largest, Math.abs(travel[n]));
      }
    }
    this.peak = Math.max(this.peak, largest * this.cone.box.fullScaleExcursion);
  }
}
