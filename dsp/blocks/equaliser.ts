import type { Arena } from '../kernels/arena.ts';
import { NEPERS_PER_DB } from './block.ts';
import { DesignedFilter, HIGHEST_FREQUENCY } from './cascade.ts';

export type BandShape = 'peak' | 'lowShelf' | 'highShelf' | 'lowpass' | 'highpass';

/**
 * Second-order bands in series, with the responses of Bristow-Johnson's Audio EQ Cookbook.
 */
export class Equaliser extends DesignedFilter {
  readonly frequencyHz: Float64Array;
  readonly q: Float64Array;
  /** For peaks and shelves. */
  readonly gainDb: Float64Array;
  private readonly shapes: readonly BandShape[];
  private readonly rateHz: number;

  constructor(arena: Arena, shapes: readonly BandShape[], rateHz: number, channels: number) {
    super(arena, shapes.length, channels);
    this.shapes = shapes;
    this.rateHz = rateHz;
    this.frequencyHz = new Float64Array(shapes.length).fill(1000);
    this.q = new Float64Array(shapes.length).fill(Math.SQRT1_2);
    this.gainDb = new Float64Array(shapes.length);
  }

  design(): void {
    const { cascade } = this;
    for (let band = 0; band < cascade.sectionCount; band++) {
      const shape = this.shapes[band];
      const a = Math.exp((this.gainDb[band] * NEPERS_PER_DB) / 2);
      const g = Math.tan(Math.PI * Math.min(this.frequencyHz[band] / this.rateHz, HIGHEST_FREQUENCY));
      const width = g / this.q[band];
      cascade.n2 = 1;
      cascade.n1 = 0;
      cascade.n0 = cascade.d0 = g * g;
      cascade.d1 = width;
      if (shape === 'peak') {
        cascade.n1 = width * a;
        cascade.d1 /= a;
      } else if (shape === 'lowShelf') {
        cascade.n1 = width * Math.sqrt(a);
        cascade.n0 *= a;
        cascade.d1 /= Math.sqrt(a);
        cascade.d0 /= a;
      } else if (shape === 'highShelf') {
        cascade.n2 = a * a;
        cascade.n1 = width * a * Math.sqrt(a);
        cascade.d1 *= Math.sqrt(a);
        cascade.n0 = cascade.d0 *= a;
      } else if (shape === 'lowpass') cascade.n2 = 0;
      else cascade.n0 = 0;
      cascade.commit(band);
    }
  }
}
