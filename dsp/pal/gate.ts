import type { Setup } from '../chain/module.ts';
import { quantaIn } from './level.ts';

/** -70 dBFS, which the dither of a silent 16-bit file does not reach. */
const SILENCE = 3.2e-4;
/** The fade-in for a signal of LOUD (-20 dBFS) or more. */
const OPEN_MS = 3;
const LOUD = 0.1;
const HOLD_MS = 400;
const CLOSE_PER_MS = -1 / 200;
const OPEN_ROUNDING_MS = 0.6;
const CLOSE_ROUNDING_PER_MS = 1 / 6;

/**
 * Fades one channel's carrier in with the signal and out in silence. The air turns the fade's second derivative into
 * audible sound, so the ramp's corners are rounded twice, and a quiet signal gets a slower fade, which stays under it.
 */
export class CarrierGate {
  /** For each frame of the quantum. */
  readonly gains: Float64Array;
  private readonly frameMs: number;
  private readonly holdQuanta: number;
  private quantaLeft = 0;
  /** Since the carrier began to fade in. */
  private loudest = 0;
  private ramp = 0;
  private rounded = 0;

  constructor(setup: Setup) {
    this.gains = new Float64Array(setup.quantumFrames);
    this.frameMs = 1000 / setup.rateHz;
    this.holdQuanta = quantaIn(HOLD_MS, setup);
  }

  reset(): void {
    this.gains.fill(0);
    this.quantaLeft = this.loudest = this.ramp = this.rounded = 0;
  }

  follow(audio: Float64Array): void {
    const { gains } = this;
    let level = 0;
    for (let n = 0; n < audio.length; n++) if (Math.abs(audio[n]) > level) level = Math.abs(audio[n]);
    this.quantaLeft = level >= SILENCE ? this.holdQuanta : Math.max(0, this.quantaLeft - 1);
    const open = this.quantaLeft > 0;
    let { ramp, rounded } = this;
    let gain = gains[gains.length - 1];
    if (open && gains[0] > 1 - 1e-9) return;
    if (!open && gain < 1e-9) {
      this.reset();
      return;
    }
    this.loudest = open ? Math.min(LOUD, Math.max(this.loudest, level)) : 0;
    const speed = Math.sqrt(this.loudest / LOUD);
    const rounding = this.frameMs * (open ? speed / OPEN_ROUNDING_MS : CLOSE_ROUNDING_PER_MS);
    const step = this.frameMs * (open ? speed / OPEN_MS : CLOSE_PER_MS);
    for (let n = 0; n < gains.length; n++) {
      ramp = Math.max(0, Math.min(1, ramp + step));
      rounded += rounding * (ramp - rounded);
      gains[n] = gain += rounding * (rounded - gain);
    }
    this.ramp = ramp;
    this.rounded = rounded;
  }
}
