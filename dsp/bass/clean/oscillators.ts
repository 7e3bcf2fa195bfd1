import type { Address } from '../../kernels/address.ts';
import type { Arena, Floats } from '../../kernels/arena.ts';
import type { Kernels } from '../../kernels/kernels.generated.ts';

const VALUES = 5;

/**
 * A sum of cosines over a run of frames, in which t runs from just after 0 to 1. For each cosine, set the fields and
 * call `add`: its phase in turns is phase + advance t + bend t^2, and its amplitude moves from `from` to `to`.
 */
export class Oscillators {
  phase = 0;
  advance = 0;
  bend = 0;
  from = 0;
  to = 0;
  private readonly kernels: Kernels;
  private readonly times: Floats;
  private readonly list: Floats;
  private count = 0;

  /** `frames` is a multiple of 4. */
  constructor(arena: Arena, frames: number, maxCount: number) {
    this.kernels = arena.kernels;
    this.times = arena.floats(frames);
    for (let n = 0; n < frames; n++) this.times[n] = (n + 1) / frames;
    this.list = arena.floats(VALUES * maxCount);
  }

  add(): void {
    const { list } = this;
    const at = VALUES * this.count++;
    list[at] = this.phase - Math.floor(this.phase);
    list[at + 1] = this.advance;
    list[at + 2] = this.bend;
    list[at + 3] = this.from;
    list[at + 4] = this.to - this.from;
  }

  clear(): void {
    this.count = 0;
  }

  /** Fills `output`, which is in the arena, with the frames from `at` on. */
  render(at: number, output: Floats): void {
    const { list, times } = this;
    this.kernels.bassOscillators(
      list.byteOffset,
      this.count,
      (times.byteOffset + 4 * at) as Address,
      output.byteOffset,
      output.length,
    );
  }
}
