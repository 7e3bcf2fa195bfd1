import { Cascade } from './cascade.as.ts';
import { dbToGain, prewarp } from './maths.ts';

export enum Shape {
  Peak,
  LowShelf,
  HighShelf,
  Lowpass,
  Highpass,
}

/** Second-order bands in series, with the responses of Bristow-Johnson's Audio EQ Cookbook. */
export class Equaliser extends Cascade {
  private readonly rateHz: f64;

  constructor(bands: i32, rateHz: f64, channels: i32) {
    super(bands, channels);
    this.rateHz = rateHz;
  }

  /** The gain is for peaks and shelves. */
  setBand(band: i32, shape: Shape, frequencyHz: f64, gainDb: f64 = 0, q: f64 = Math.SQRT1_2): void {
    const a = dbToGain(gainDb / 2);
    const root = Math.sqrt(a);
    const g = prewarp(frequencyHz, this.rateHz);
    const square = g * g;
    const width = g / q;
    if (shape === Shape.Peak) this.setSection(band, 1, width * a, square, width / a, square);
    else if (shape === Shape.LowShelf) this.setSection(band, 1, width * root, square * a, width / root, square / a);
    else if (shape === Shape.HighShelf)
      this.setSection(band, a * a, width * a * root, square * a, width * root, square * a);
    else if (shape === Shape.Lowpass) this.setSection(band, 0, 0, square, width, square);
    else this.setSection(band, 1, 0, 0, width, square);
  }
}
