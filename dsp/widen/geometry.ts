// Portable: see docs/dsp.md.
import { dbToGain } from '../blocks/maths.ts';
import * as SLOT from '../parameters/slots.generated.ts';

/** r / c for Aarts' head, which is 17.5 cm across. */
export const HEAD_RADIUS_SECONDS = 0.0875 / 343;
export const RADIANS_PER_DEGREE = Math.PI / 180;

/** The angle from straight ahead to each loudspeaker, for a listener `distance` from the midpoint of the two. */
export function speakerAngleDegrees(spacing: number, distance: number): number {
  return Math.atan2(spacing / 2, distance) / RADIANS_PER_DEGREE;
}

/** What the widening filters are designed from. Alpha and beta are the paper's names for the real and phantom angles. */
export class Geometry {
  sinAlpha: number = 0;
  sinBeta: number = 0;
  cutoffHz: number = 0;
  /** 0 to 1. */
  amount: number = 0;
  maxGain: number = 0;
  /** h = sin(beta) / sin(alpha), the side's gain at low frequencies, as far as `maxGain` allows. */
  ratio: number = 0;

  /** True if any of them has changed. */
  read(values: Float64Array): boolean {
    const sinAlpha = Math.sin(values[SLOT.speakerAngle] * RADIANS_PER_DEGREE);
    const sinBeta = Math.sin(values[SLOT.widenAngle] * RADIANS_PER_DEGREE);
    const cutoffHz = values[SLOT.speakerCutoff];
    const amount = values[SLOT.widenAmount] / 100;
    const maxGain = dbToGain(values[SLOT.widenLimit]);
    const sameAngles = sinAlpha === this.sinAlpha && sinBeta === this.sinBeta;
    if (sameAngles && cutoffHz === this.cutoffHz && amount === this.amount && maxGain === this.maxGain) return false;
    this.sinAlpha = sinAlpha;
    this.sinBeta = sinBeta;
    this.cutoffHz = cutoffHz;
    this.amount = amount;
    this.maxGain = maxGain;
    this.ratio = Math.min(sinBeta / sinAlpha, maxGain);
    return true;
  }
}
