import { Floats, floats } from '../kernels/arrays.as.ts';
import { slide } from '../kernels/floats.as.ts';
import { Request } from './generator.as.ts';

/** The corner of the noise's two low-passes, as a part of the edge frequency. */
const WIDTH = 0.15;

/**
 * A complex signal between a constant and low-passed noise. Turning the new band by its phase spreads each harmonic into
 * noise, and leaves the envelope and the relation between the channels as they were.
 */
export class Scatter {
  readonly re: Floats;
  readonly im: Floats;
  private readonly rateHz: f64;
  private readonly request: Request;
  /** Two one-pole filters in series, for each part. */
  private readonly state: Float64Array = new Float64Array(4);
  private seed: i32 = 0;
  private noise: f64 = 0;
  /** How many of the newest values are the constant. */
  private steadyFrames: i32 = 0;

  constructor(frames: i32, rateHz: f64, request: Request) {
    this.re = floats(frames);
    this.im = floats(frames);
    this.rateHz = rateHz;
    this.request = request;
  }

  /** True while it would turn nothing. */
  get steady(): boolean {
    return this.steadyFrames >= this.re.length;
  }

  reset(): void {
    for (let n = 0; n < this.re.length; n++) this.re[n] = 1;
    this.im.clear();
    this.state.fill(0);
    this.seed = 1;
    this.noise = 0;
    this.steadyFrames = this.re.length;
  }

  /** Drops the oldest values and makes as many new ones. */
  advance(frames: i32): void {
    const state = this.state;
    const length = this.re.length;
    const target = this.request.adaptive ? this.request.noise : 0;
    const quiet = target === 0 && this.noise === 0;
    if (quiet && this.steady) return;
    this.steadyFrames = quiet ? this.steadyFrames + frames : 0;
    slide(this.re, frames, length - frames);
    slide(this.im, frames, length - frames);
    const follow = 1 - Math.exp((-2 * Math.PI * WIDTH * this.request.edgeHz) / this.rateHz);
    // Brings two uniform 16-bit numbers, so filtered, to a power of about 1.
    const scale = Math.sqrt(6 / follow) / 32768;
    const step = (target - this.noise) / frames;
    let seed = this.seed;
    for (let n = length - frames, noise = this.noise + step; n < length; n++, noise += step) {
      seed ^= seed << 13;
      seed ^= seed >>> 17;
      seed ^= seed << 5;
      state[0] += follow * (scale * f64(seed >> 16) - state[0]);
      state[1] += follow * (state[0] - state[1]);
      state[2] += follow * (scale * f64(i16(seed)) - state[2]);
      state[3] += follow * (state[2] - state[3]);
      this.re[n] = 1 - noise + noise * state[1];
      this.im[n] = noise * state[3];
    }
    this.seed = seed;
    this.noise = target;
  }
}
