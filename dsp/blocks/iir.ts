// Filters made from an analogue prototype by the bilinear transform.
import type { Arena } from '../kernels/arena.ts';
import { DesignedFilter, HIGHEST_FREQUENCY } from './cascade.ts';
import type { Pole, Prototype } from './prototypes.ts';

abstract class PrototypeFilter extends DesignedFilter {
  protected readonly prototype: Prototype;
  protected readonly rateHz: number;

  constructor(arena: Arena, prototype: Prototype, sectionCount: number, rateHz: number, channels: number) {
    super(arena, sectionCount, channels);
    this.prototype = prototype;
    this.rateHz = rateHz;
  }

  protected commit(section: number): void {
    const { cascade } = this;
    const gain = section === 0 ? this.prototype.gain : 1;
    cascade.n2 *= gain;
    cascade.n1 *= gain;
    cascade.n0 *= gain;
    cascade.commit(section);
  }
}

export class PassFilter extends PrototypeFilter {
  cutoffHz = 0;
  private readonly highpass: boolean;

  constructor(arena: Arena, shape: 'lowpass' | 'highpass', prototype: Prototype, rateHz: number, channels: number) {
    super(arena, prototype, prototype.poles.length, rateHz, channels);
    this.highpass = shape === 'highpass';
  }

  design(): void {
    const { cascade } = this;
    const edge = Math.tan(Math.PI * Math.min(this.cutoffHz / this.rateHz, HIGHEST_FREQUENCY));
    for (let section = 0; section < cascade.sectionCount; section++) {
      const { re, im, zero } = this.prototype.poles[section];
      const radius = Math.sqrt(re * re + im * im);
      const g = this.highpass ? edge / radius : edge * radius;
      const stopGain = (radius * radius) / (zero * zero);
      cascade.d0 = g * g;
      cascade.d1 = (-2 * re * g) / radius;
      // A real pole stands twice in the denominator, and a zero cancels one of the two.
      cascade.n1 = im === 0 ? g : 0;
      cascade.n2 = this.highpass ? 1 : stopGain;
      cascade.n0 = this.highpass ? stopGain * cascade.d0 : cascade.d0;
      this.commit(section);
    }
  }
}

/** Has twice the poles of its prototype. */
export class BandpassFilter extends PrototypeFilter {
  lowHz = 0;
  highHz = 0;
  private width = 0;
  private centreSquared = 0;

  constructor(arena: Arena, prototype: Prototype, rateHz: number, channels: number) {
    const order = prototype.poles.reduce((sum, pole) => sum + (pole.im === 0 ? 1 : 2), 0);
    super(arena, prototype, order, rateHz, channels);
  }

  design(): void {
    const { cascade } = this;
    const top = Math.min(this.highHz / this.rateHz, HIGHEST_FREQUENCY);
    const high = Math.tan(Math.PI * top);
    const low = Math.tan(Math.PI * Math.min(this.lowHz / this.rateHz, 0.98 * top));
    this.width = high - low;
    this.centreSquared = low * high;
    const poles = this.prototype.poles;
    for (let index = 0, section = 0; index < poles.length; index++) {
      const pole = poles[index];
      if (pole.im === 0) {
        cascade.n2 = cascade.n0 = 0;
        cascade.n1 = cascade.d1 = -pole.re * this.width;
        cascade.d0 = this.centreSquared;
        this.commit(section++);
      } else {
        this.designHalf(pole, -1, section++);
        this.designHalf(pole, 1, section++);
      }
    }
  }

  /** A pair of poles p becomes the roots of s^2 - p width s + centre^2: one below the centre, one above. */
  private designHalf(pole: Pole, side: number, section: number): void {
    const { cascade } = this;
    const re = (pole.re * this.width) / 2;
    const im = (pole.im * this.width) / 2;
    const squareRe = re * re - im * im - this.centreSquared;
    const squareIm = 2 * re * im;
    const rootIm = Math.sqrt((Math.sqrt(squareRe * squareRe + squareIm * squareIm) - squareRe) / 2);
    const poleRe = re + (side * squareIm) / (2 * rootIm);
    const poleIm = im + side * rootIm;
    const radius = Math.sqrt(pole.re * pole.re + pole.im * pole.im);
    const halfStop = (pole.zero * this.width) / 2;
    const notch = Math.sqrt(this.centreSquared + halfStop * halfStop) + side * halfStop;
    const hasZeros = pole.zero < Infinity;
    cascade.d1 = -2 * poleRe;
    cascade.d0 = poleRe * poleRe + poleIm * poleIm;
    cascade.n2 = radius / pole.zero;
    cascade.n1 = hasZeros ? 0 : radius * this.width;
    cascade.n0 = hasZeros ? cascade.n2 * notch * notch : 0;
    this.commit(section);
  }
}
