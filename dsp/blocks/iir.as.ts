// Filters made from an analogue prototype by the bilinear transform.
import { Cascade } from './cascade.as.ts';
import { HIGHEST_FREQUENCY, prewarp } from './maths.ts';
import { Pole, Prototype } from './prototypes.as.ts';

abstract class PrototypeFilter extends Cascade {
  protected readonly analogue: Prototype;
  protected readonly rateHz: f64;

  constructor(analogue: Prototype, sectionCount: i32, rateHz: f64, channels: i32) {
    super(sectionCount, channels);
    this.analogue = analogue;
    this.rateHz = rateHz;
  }

  /** The first section takes the prototype's gain. */
  protected setScaled(section: i32, n2: f64, n1: f64, n0: f64, d1: f64, d0: f64): void {
    const gain = section === 0 ? this.analogue.gain : 1;
    this.setSection(section, gain * n2, gain * n1, gain * n0, d1, d0);
  }
}

export class PassFilter extends PrototypeFilter {
  constructor(analogue: Prototype, rateHz: f64, channels: i32) {
    super(analogue, analogue.poles.length, rateHz, channels);
  }

  setLowpass(cutoffHz: f64): void {
    this.design(cutoffHz, false);
  }

  setHighpass(cutoffHz: f64): void {
    this.design(cutoffHz, true);
  }

  private design(cutoffHz: f64, highpass: boolean): void {
    const edge = prewarp(cutoffHz, this.rateHz);
    for (let section = 0; section < this.sectionCount; section++) {
      const pole = this.analogue.poles[section];
      const g = highpass ? edge / pole.radius : edge * pole.radius;
      const stopGain = (pole.radius * pole.radius) / (pole.zero * pole.zero);
      // A real pole stands twice in the denominator, and a zero cancels one of the two.
      const n1 = pole.im === 0 ? g : 0;
      const n0 = highpass ? stopGain * g * g : g * g;
      this.setScaled(section, highpass ? 1 : stopGain, n1, n0, (-2 * pole.re * g) / pole.radius, g * g);
    }
  }
}

/** Has twice the poles of its prototype. */
export class BandpassFilter extends PrototypeFilter {
  constructor(analogue: Prototype, rateHz: f64, channels: i32) {
    super(analogue, analogue.order, rateHz, channels);
  }

  setEdges(lowHz: f64, highHz: f64): void {
    const topHz = min(highHz, HIGHEST_FREQUENCY * this.rateHz);
    const high = prewarp(topHz, this.rateHz);
    const low = prewarp(min(lowHz, 0.98 * topHz), this.rateHz);
    const width = high - low;
    const poles = this.analogue.poles;
    for (let index = 0, section = 0; index < poles.length; index++) {
      const pole = poles[index];
      if (pole.im === 0) this.setScaled(section++, 0, -pole.re * width, 0, -pole.re * width, low * high);
      else for (let side = -1; side <= 1; side += 2) this.designHalf(section++, pole, side, width, low * high);
    }
  }

  /** A pair of poles p becomes the roots of s^2 - p width s + centre^2: one below the centre, one above. */
  private designHalf(section: i32, pole: Pole, side: f64, width: f64, centreSquared: f64): void {
    const re = (pole.re * width) / 2;
    const im = (pole.im * width) / 2;
    const squareRe = re * re - im * im - centreSquared;
    const squareIm = 2 * re * im;
    const rootIm = Math.sqrt((Math.sqrt(squareRe * squareRe + squareIm * squareIm) - squareRe) / 2);
    const poleRe = re + (side * squareIm) / (2 * rootIm);
    const poleIm = im + side * rootIm;
    const halfStop = (pole.zero * width) / 2;
    const notch = Math.sqrt(centreSquared + halfStop * halfStop) + side * halfStop;
    const hasZeros = pole.zero < Infinity;
    const n2 = pole.radius / pole.zero;
    const n1 = hasZeros ? 0.0 : pole.radius * width;
    const n0 = hasZeros ? n2 * notch * notch : 0;
    this.setScaled(section, n2, n1, n0, -2 * poleRe, poleRe * poleRe + poleIm * poleIm);
  }
}
