import type { Arena, Doubles, Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';

/** A gain that moves in a straight line to `target` over each block, so that control-rate changes leave no steps. */
export class Ramp {
  target = 0;
  private readonly kernels: Kernels;
  /** The gains that the block starts and ends with. */
  private readonly ends: Doubles;

  constructor(arena: Arena) {
    this.kernels = arena.kernels;
    this.ends = arena.doubles(2);
  }

  /** Jumps to the target. */
  reset(): void {
    this.ends[0] = this.ends[1] = this.target;
  }

  /** Call once for each block, before the channels use the ramp. */
  advance(): void {
    this.ends[0] = this.ends[1];
    this.ends[1] = this.target;
  }

  scale(samples: Doubles): void {
    this.kernels.scaleByRamp(samples.byteOffset, this.ends.byteOffset, samples.length);
  }

  /** output += gain * input. */
  add(input: Doubles, output: Doubles): void {
    this.kernels.addByRamp(input.byteOffset, 8, output.byteOffset, this.ends.byteOffset, output.length);
  }

  addFloats(input: Floats, output: Doubles): void {
    this.kernels.addByRamp(input.byteOffset, 4, output.byteOffset, this.ends.byteOffset, output.length);
  }
}
