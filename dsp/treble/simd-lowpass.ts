import { PassFilter } from '../blocks/iir.ts';
import type { Prototype } from '../blocks/prototypes.ts';
import type { Arena, Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';

/** A low-pass for four interleaved signals at once. */
export class SimdLowpass {
  cutoffHz = 0;
  private readonly designer: PassFilter;
  private readonly coefficients: Floats;
  private readonly state: Floats;
  private readonly kernels: Kernels;

  constructor(arena: Arena, prototype: Prototype, rateHz: number) {
    this.designer = new PassFilter(arena, 'lowpass', prototype, rateHz, 0);
    this.coefficients = arena.floats(this.designer.cascade.coefficients.length);
    this.state = arena.floats(8 * this.designer.cascade.sectionCount);
    this.kernels = arena.kernels;
  }

  design(): void {
    this.designer.cutoffHz = this.cutoffHz;
    this.designer.design();
    this.coefficients.set(this.designer.cascade.coefficients);
  }

  reset(): void {
    this.state.fill(0);
  }

  process(frames: Floats): void {
    const { coefficients, state } = this;
    const sections = this.designer.cascade.sectionCount;
    this.kernels.filterLanes(
      frames.byteOffset,
      coefficients.byteOffset,
      state.byteOffset,
      sections,
      frames.length >> 2,
    );
  }
}
