import * as SLOT from '../parameters/slots.generated.ts';

/** So that a host's ramp cannot click, it covers at most this share of the parameter's range in one smoothing time. */
const MAX_RAMP_SHARE = 0.25;

/** One value on its way to a target. */
class Glide {
  from: f64 = 0;
  to: f64 = 0;
  endsAt: f64 = 0;
  frames: f64 = 0;

  constructor(
    readonly smoothingFrames: f64,
    /** The size of its range, on its own scale. */
    readonly span: f64,
    readonly logarithmic: boolean,
  ) {}
}

/**
 * Every value as a function of time. A change starts a ramp at the very frame where it is made, so the ramp does not
 * depend on how the signal is cut into blocks.
 */
export class Smoother {
  /** The present, in frames. The chain moves it. */
  now: f64 = 0;
  /** From this frame on, nothing moves. */
  settledAt: f64 = 0;
  private readonly glides: StaticArray<Glide> = new StaticArray<Glide>(SLOT.count);

  /** Every slot needs this first. */
  addSlot(slot: i32, smoothingFrames: f64, span: f64, logarithmic: boolean): void {
    this.glides[slot] = new Glide(smoothingFrames, span, logarithmic);
  }

  /** Jumps to the targets. */
  reset(): void {
    for (let slot = 0; slot < SLOT.count; slot++) this.glides[slot].endsAt = 0;
    this.now = 0;
    this.settledAt = -Infinity;
  }

  targetOf(slot: i32): f64 {
    return this.glides[slot].to;
  }

  /** Starts a ramp, if the target is a new one. It takes `frames`, or with 0 the slot's smoothing time. */
  set(slot: i32, to: f64, frames: i32): void {
    const glide = this.glides[slot];
    if (to === glide.to) return;
    const from = this.valueAt(slot, 0);
    const share = abs(glide.logarithmic ? Math.log(to / from) : to - from) / glide.span;
    const minFrames = glide.smoothingFrames * Math.min(1, share / MAX_RAMP_SHARE);
    glide.from = from;
    glide.to = to;
    glide.frames = frames > 0 ? Math.max(frames, minFrames) : glide.smoothingFrames;
    glide.endsAt = this.now + glide.frames;
    this.settledAt = max(this.settledAt, glide.endsAt);
  }

  /** One slot's value, `aheadFrames` from now. */
  valueAt(slot: i32, aheadFrames: i32): f64 {
    const glide = this.glides[slot];
    const leftFrames = glide.endsAt - this.now - aheadFrames;
    const to = glide.to;
    if (leftFrames <= 0) return to;
    const left = leftFrames / glide.frames;
    return glide.logarithmic ? to * Math.exp(left * Math.log(glide.from / to)) : to + left * (glide.from - to);
  }

  isMoving(slot: i32): boolean {
    return this.glides[slot].endsAt > this.now;
  }
}
