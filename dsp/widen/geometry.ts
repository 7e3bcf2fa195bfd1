import { NEPERS_PER_DB } from '../blocks/block.ts';
import { slotOf } from '../parameters/table.ts';

const SPEAKER_ANGLE = slotOf('speaker.angle');
const CUTOFF = slotOf('speaker.cutoff');
const WANTED_ANGLE = slotOf('widen.angle');
const AMOUNT = slotOf('widen.amount');
const LIMIT = slotOf('widen.limit');

/** r / c for Aarts' head, which is 17.5 cm across. */
export const HEAD_RADIUS_SECONDS = 0.0875 / 343;
export const RADIANS_PER_DEGREE = Math.PI / 180;

/** The angle from straight ahead to each loudspeaker, for a listener `distance` from the midpoint of the two. */
export const speakerAngleDegrees = (spacing: number, distance: number): number =>
  Math.atan2(spacing / 2, distance) / RADIANS_PER_DEGREE;

/** What the widening filters are designed from. Alpha and beta are the paper's names for the real and phantom angles. */
export class Geometry {
  sinAlpha = 0;
  sinBeta = 0;
  cutoffHz = 0;
  /** 0 to 1. */
  amount = 0;
  maxGain = 0;
  /** h = sin(beta) / sin(alpha), the side's gain at low frequencies, as far as `maxGain` allows. */
  ratio = 0;
  /** Set when any of them changes; whoever designs from them clears it. */
  changed = false;

  read(values: Float64Array): void {
    const sinAlpha = Math.sin(values[SPEAKER_ANGLE] * RADIANS_PER_DEGREE);
    const sinBeta = Math.sin(values[WANTED_ANGLE] * RADIANS_PER_DEGREE);
    const amount = values[AMOUNT] / 100;
    const maxGain = Math.exp(values[LIMIT] * NEPERS_PER_DB);
    const angles = Math.abs(sinAlpha - this.sinAlpha) + Math.abs(sinBeta - this.sinBeta);
    const rest =
      Math.abs(values[CUTOFF] - this.cutoffHz) + Math.abs(amount - this.amount) + Math.abs(maxGain - this.maxGain);
    if (angles + rest > 0) this.changed = true;
    this.sinAlpha = sinAlpha;
    this.sinBeta = sinBeta;
    this.cutoffHz = values[CUTOFF];
    this.amount = amount;
    this.maxGain = maxGain;
    this.ratio = Math.min(sinBeta / sinAlpha, maxGain);
  }
}
