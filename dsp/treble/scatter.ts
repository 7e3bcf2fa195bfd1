import type { Arena, Floats } from '../kernels/arena.ts';
import type { Request } from './generator.ts';

/** The corner of the noise's two low-passes, as a part of the edge frequency. */
const WIDTH = 0.15;

/**
 * A complex signal between a constant and low-passed noise. Turning the new band by its phase spreads each harmonic into
 * noise, and leaves the envelope and the relation between the channels as they were.
 */
export class Scatter {
  readonly re: Floats;
  readonly im: Floats;
  private readonly rateHz: number;
  private readonly request: Request;
  /** Two one-pole filters in series, for each part. */
  private readonly state = new Float64Array(4);
  private readonly seed = new Int32Array(1);
  private noise = 0;
  /** How many of the newest values are the constant. */
  private steadyFrames = 0;

  constructor(arena: Arena, frames: number, rateHz: number, request: Request) {
    this.re = arena.floats(frames);
    this.im = arena.floats(frames);
    this.rateHz = rateHz;
    this.request = request;
  }

  /** True while it would turn nothing. */
  get steady(): boolean {
    return this.steadyFrames >= this.re.length;
  }

  reset(): void {
    this.re.fill(1);
    this.im.fill(0);
    this.state.fill(0);
    this.seed[0] = 1;
    this.noise = 0;
    this.steadyFrames = this.re.length;
  }

  /** Drops the oldest values and makes as many new ones. */
  advance(frames: number): void {
    const { re, im, state, request } = this;
    const target = request.adaptive ? request.noise : 0;
    const quiet = target === 0 && this.noise === 0;
    if (quiet && this.steady) return;
    this.steadyFrames = (this.steadyFrames + frames) * Number(quiet);
    re.copyWithin(0, frames);
    im.copyWithin(0, frames);
    const follow = 1 - Math.exp((-2 * Math.PI * WIDTH * request.edgeHz) / this.rateHz);
    // Brings two uniform 16-bit numbers, so filtered, to a power of about 1.
    const scale = Math.sqrt(6 / follow) / 32768;
    const step = (target - this.noise) / frames;
    let seed = this.seed[0];
    for (let n = re.length - frames, noise = this.noise + step; n < re.length; n++, noise += step) {
      seed ^= seed << 13;
      seed ^= seed >>> 17;
      seed ^= seed << 5;
      state[0] += follow * (scale * (seed >> 16) - state[0]);
      state[1] += follow * (state[0] - state[1]);
      state[2] += follow * (scale * ((seed << 16) >> 16) - state[2]);
      state[3] += follow * (state[2] - state[3]);
      re[n] = 1 - noise + noise * state[1];
      im[n] = noise * state[3];
    }
    this.seed[0] = seed;
    this.noise = target;
  }
}
