import { NEPERS_PER_DB } from './block.ts';
import { Cascade, HIGHEST_FREQUENCY } from './cascade.ts';

export type BandShape = 'peak' | 'lowShelf' | 'highShelf' | 'lowpass' | 'highpass' | 'allpass';

/**
 * Second-order bands in series, with the responses of Bristow-Johnson's Audio EQ Cookbook. Fill in the arrays, then call
 * `design`, which allocates nothing and so may run on the audio path.
 */
export class Equaliser extends Cascade {
  readonly frequencyHz: Float64Array;
  readonly q: Float64Array;
  /** For peaks and shelves. */
  readonly gainDb: Float64Array;
  private readonly shapes: readonly BandShape[];
  private readonly rateHz: number;

  constructor(shapes: readonly BandShape[], rateHz: number, channels: number) {
    super(shapes.length, channels);
    this.shapes = shapes;
    this.rateHz = rateHz;
    this.frequencyHz = new Float64Array(shapes.length).fill(1000);
    this.q = new Float64Array(shapes.length).fill(Math.SQRT1_2);
    this.gainDb = new Float64Array(shapes.length);
  }

  design(): void {
    for (let band = 0; band < this.sectionCount; band++) {
      const shape = this.shapes[band];
      const a = Math.exp((this.gainDb[band] * NEPERS_PER_DB) / 2);
      const g = Math.tan(Math.PI * Math.min(this.frequencyHz[band] / this.rateHz, HIGHEST_FREQUENCY));
      const width = g / this.q[band];
      this.n2 = 1;
      this.n1 = 0;
      this.n0 = this.d0 = g * g;
      this.d1 = width;
      if (shape === 'peak') {
        this.n1 = width * a;
        this.d1 /= a;
      } else if (shape === 'lowShelf') {
        this.n1 = width * Math.sqrt(a);
        this.n0 *= a;
        this.d1 /= Math.sqrt(a);
        this.d0 /= a;
      } else if (shape === 'highShelf') {
        this.n2 = a * a;
        this.n1 = width * a * Math.sqrt(a);
        this.d1 *= Math.sqrt(a);
        this.n0 = this.d0 *= a;
      } else if (shape === 'lowpass') this.n2 = 0;
      else if (shape === 'highpass') this.n0 = 0;
      else this.n1 = -width;
      this.commit(band);
    }
  }
}
