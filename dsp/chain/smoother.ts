import { SLOT_COUNT } from '../parameters/settings.ts';
import { PARAMETERS } from '../parameters/table.ts';

const PROFILE_SMOOTHING_MS = 200;
/** So that a host's ramp cannot click, it covers at most this share of the parameter's range in one smoothing time. */
const MAX_RAMP_SHARE = 0.25;

/**
 * Every value as a function of time. A change starts a ramp at the very frame where it is made, so the ramp does not
 * depend on how the signal is cut into blocks.
 */
export class Smoother {
  readonly targets = new Float64Array(SLOT_COUNT);
  /** The present, in frames since the reset. The chain moves it. */
  now = 0;
  /** From this frame on, nothing moves. */
  settledAt = 0;
  private readonly from = new Float64Array(SLOT_COUNT);
  private readonly to = new Float64Array(SLOT_COUNT);
  private readonly endsAt = new Float64Array(SLOT_COUNT);
  private readonly smoothingFrames = new Float64Array(SLOT_COUNT);
  private readonly rampFrames = new Float64Array(SLOT_COUNT);
  /** The size of each range, on the parameter's own scale. */
  private readonly spans = new Float64Array(SLOT_COUNT).fill(1);
  private readonly logarithmic = new Uint8Array(SLOT_COUNT);

  constructor(rateHz: number) {
    this.smoothingFrames.fill((rateHz * PROFILE_SMOOTHING_MS) / 1000);
    PARAMETERS.forEach((parameter, slot) => {
      this.smoothingFrames[slot] = (rateHz * parameter.smoothingMs) / 1000;
      if (parameter.kind !== 'number') return;
      const { min, max, skew } = parameter;
      this.logarithmic[slot] = Number(skew === 'log');
      this.spans[slot] = skew === 'log' ? Math.log(max / min) : max - min;
    });
  }

  /** Jumps to the targets. */
  reset(): void {
    this.to.set(this.targets);
    this.endsAt.fill(0);
    // Starting beyond the small integers keeps V8 from recompiling the audio path when the count gets there.
    this.now = 2 ** 32;
    this.settledAt = 0;
  }

  /** Starts a ramp, if the slot's target has changed. It takes `frames`, or with 0 the slot's smoothing time. */
  follow(slot: number, frames: number): void {
    const to = this.targets[slot];
    if (to === this.to[slot]) return;
    this.sample(slot, 0, this.from, slot);
    this.to[slot] = to;
    const from = this.from[slot];
    const share = Math.abs(this.logarithmic[slot] ? Math.log(to / from) : to - from) / this.spans[slot];
    const smoothingFrames = this.smoothingFrames[slot];
    const minFrames = smoothingFrames * Math.min(1, share / MAX_RAMP_SHARE);
    this.rampFrames[slot] = frames > 0 ? Math.max(frames, minFrames) : smoothingFrames;
    this.endsAt[slot] = this.now + this.rampFrames[slot];
    this.settledAt = Math.max(this.settledAt, this.endsAt[slot]);
  }

  /** Writes one slot's value, `aheadFrames` from now, to `output[at]`. */
  sample(slot: number, aheadFrames: number, output: Float64Array, at: number): void {
    const leftFrames = this.endsAt[slot] - this.now - aheadFrames;
    const to = this.to[slot];
    if (leftFrames <= 0) {
      output[at] = to;
      return;
    }
    const left = leftFrames / this.rampFrames[slot];
    const from = this.from[slot];
    output[at] = this.logarithmic[slot] ? to * Math.exp(left * Math.log(from / to)) : to + left * (from - to);
  }

  isMoving(slot: number): boolean {
    return this.endsAt[slot] > this.now;
  }
}
