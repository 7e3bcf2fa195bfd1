import { clamp } from '../blocks/maths.ts';
import { Setup } from '../chain/processor.as.ts';
import { peakOf } from '../kernels/doubles.as.ts';

/** -70 dBFS, which the dither of a silent 16-bit file does not reach. */
const SILENCE = 3.2e-4;
/** The fade-in for a signal of LOUD (-20 dBFS) or more. */
const OPEN_MS = 3;
const LOUD = 0.1;
const HOLD_MS = 400;
const CLOSE_MS = 200;
const OPEN_ROUNDING_MS = 0.6;
const CLOSE_ROUNDING_MS = 6;

/**
 * Fades one channel's carrier in with the signal and out in silence. The air turns the fade's second derivative into
 * audible sound, so the ramp's corners are rounded twice, and a quiet signal gets a slower fade, which stays under it.
 */
export class CarrierGate {
  /** For each frame of the quantum. */
  readonly gains: Float64Array;
  private readonly frameMs: f64;
  private readonly holdQuanta: i32;
  private quantaLeft: i32 = 0;
  /** Since the carrier began to fade in. */
  private loudest: f64 = 0;
  private ramp: f64 = 0;
  private rounded: f64 = 0;

  constructor(setup: Setup) {
    this.gains = new Float64Array(setup.quantumFrames);
    this.frameMs = 1000 / setup.rateHz;
    this.holdQuanta = setup.quantaIn(HOLD_MS);
  }

  reset(): void {
    this.gains.fill(0);
    this.quantaLeft = 0;
    this.loudest = this.ramp = this.rounded = 0;
  }

  follow(audio: Float64Array): void {
    const gains = this.gains;
    const level = peakOf(audio);
    this.quantaLeft = level >= SILENCE ? this.holdQuanta : max(0, this.quantaLeft - 1);
    const open = this.quantaLeft > 0;
    let gain = gains[gains.length - 1];
    if (open && gains[0] > 1 - 1e-9) return;
    if (!open && gain < 1e-9) return this.reset();
    this.loudest = open ? clamp(level, this.loudest, LOUD) : 0;
    const speed = Math.sqrt(this.loudest / LOUD);
    const rounding = open ? (this.frameMs * speed) / OPEN_ROUNDING_MS : this.frameMs / CLOSE_ROUNDING_MS;
    const step = open ? (this.frameMs * speed) / OPEN_MS : -this.frameMs / CLOSE_MS;
    for (let n = 0; n < gains.length; n++) {
      this.ramp = clamp(this.ramp + step, 0, 1);
      this.rounded += rounding * (this.ramp - this.rounded);
      gain += rounding * (this.rounded - gain);
      gains[n] = gain;
    }
  }
}
