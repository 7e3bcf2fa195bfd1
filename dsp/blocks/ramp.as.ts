import { Block, Floats } from '../kernels/arrays.as.ts';
import { promoted } from '../kernels/floats.as.ts';

/** A gain that moves in a straight line to `target` over each block, so that control-rate changes leave no steps. */
export class Ramp {
  target: f64 = 0;
  /** The gain before the block's first frame, and at its last. */
  private from: f64 = 0;
  private to: f64 = 0;

  /** Jumps to the target. */
  reset(): void {
    this.from = this.to = this.target;
  }

  /** Call once for each block, before the channels use the ramp. */
  advance(): void {
    this.from = this.to;
    this.to = this.target;
  }

  scale(samples: Float64Array): void {
    if (this.standsAt(1)) return;
    const step = this.stepOver(samples);
    let gain = this.firstGains(step);
    for (let at = samples.dataStart, end = at + samples.byteLength; at < end; at += 16) {
      v128.store(at, f64x2.mul(gain, v128.load(at)));
      gain = f64x2.add(gain, step);
    }
  }

  scaleBlock(block: Block): void {
    if (this.standsAt(1)) return;
    for (let channel = 0; channel < block.length; channel++) this.scale(block[channel]);
  }

  /** output += gain * input. */
  add(input: Float64Array, output: Float64Array): void {
    this.addFrom(input.dataStart, 8, output);
  }

  addFloats(input: Floats, output: Float64Array): void {
    this.addFrom(input.dataStart, 4, output);
  }

  @inline
  private addFrom(input: usize, valueBytes: i32, output: Float64Array): void {
    if (this.standsAt(0)) return;
    const step = this.stepOver(output);
    let gain = this.firstGains(step);
    for (let at = output.dataStart, end = at + output.byteLength; at < end; at += 16, input += 2 * valueBytes) {
      const x = valueBytes === 8 ? v128.load(input) : promoted(input);
      v128.store(at, f64x2.add(v128.load(at), f64x2.mul(gain, x)));
      gain = f64x2.add(gain, step);
    }
  }

  @inline
  private standsAt(gain: f64): boolean {
    return this.from === gain && this.to === gain;
  }

  /** From one pair of frames to the next. */
  @inline
  private stepOver(samples: Float64Array): v128 {
    return f64x2.splat((2 * (this.to - this.from)) / samples.length);
  }

  @inline
  private firstGains(step: v128): v128 {
    return f64x2.add(f64x2.splat(this.from), f64x2.mul(step, f64x2(0.5, 1)));
  }
}
