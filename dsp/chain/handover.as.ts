import { smoothStep } from '../blocks/maths.ts';
import { Block } from '../kernels/arrays.as.ts';

const SETTLE_MS = 20;
const FADE_MS = 40;

/** A change from one signal path to another: the new one runs unheard until it has filled and settled, then fades in. */
export class Handover {
  /** 0 when no handover is under way. */
  remainingFrames: i32 = 0;
  private readonly settleFrames: i32;
  private readonly fadeFrames: i32;

  constructor(rateHz: f64) {
    this.settleFrames = i32(Math.round((rateHz * SETTLE_MS) / 1000));
    this.fadeFrames = i32(Math.round((rateHz * FADE_MS) / 1000));
  }

  /** True once the new path can be heard. Until then it may be dropped for another. */
  get fading(): boolean {
    return this.remainingFrames < this.fadeFrames && this.remainingFrames > 0;
  }

  start(latencyFrames: i32): void {
    this.remainingFrames = latencyFrames + this.settleFrames + this.fadeFrames;
  }

  /** Mixes the first `frames` of the new path into the old one's. */
  mix(old: Block, incoming: Block, frames: i32): void {
    const remaining = this.remainingFrames;
    for (let n = max(0, remaining - this.fadeFrames); n < frames; n++) {
      const share = smoothStep(f64(max(0, remaining - n)) / this.fadeFrames);
      for (let channel = 0; channel < old.length; channel++) {
        const x = incoming[channel][n];
        old[channel][n] = x + share * (old[channel][n] - x);
      }
    }
    this.remainingFrames = max(0, remaining - frames);
  }
}
