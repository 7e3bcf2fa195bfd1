import type { Channels } from '../blocks/block.ts';
import type { Format } from '../chain/module.ts';
import { Cone } from '../loudspeaker/cone.ts';
import { packSettings, type Settings } from '../parameters/settings.ts';

/** Estimates how far a sound moves the loudspeaker's cone. It is for files: `process` allocates. */
export class ExcursionMeter {
  /** The largest travel of any channel, as a multiple of the rated travel. Set it to 0 to measure a stretch. */
  peak = 0;
  private readonly cone: Cone;

  constructor(format: Format, settings: Settings) {
    this.cone = new Cone(format);
    this.cone.configure(packSettings(settings));
  }

  /** Takes `frames` frames from frame `offset` on. NaN and infinity count as silence. */
  process(sound: Channels, frames: number = sound[0].length, offset = 0): void {
    const travel = new Float64Array(frames);
    let largest = 0;
    for (let channel = 0; channel < sound.length; channel++) {
      travel.set(sound[channel].subarray(offset, offset + frames));
      for (let n = 0; n < frames; n++) if (!Number.isFinite(travel[n])) travel[n] = 0;
      this.cone.process(travel, travel, channel);
      for (let n = 0; n < frames; n++) largest = Math.max(largest, Math.abs(travel[n]));
    }
    this.peak = Math.max(this.peak, largest * this.cone.box.fullScaleExcursion);
  }
}
