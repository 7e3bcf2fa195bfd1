// Portable: see docs/dsp.md.
import { Geometry, HEAD_RADIUS_SECONDS } from './geometry.ts';

/** Under 1.5 kHz a real head delays sound between the ears about this much more than a transparent one. */
const DIFFRACTION = 1.4;
/** The resonance of tan(B) lies at this frequency over sin(beta). */
const RESONANCE_HZ = 1 / (4 * DIFFRACTION * HEAD_RADIUS_SECONDS);
/** With this Q, a rise whose zeros lie this far above the cutoff boosts nothing below it. */
const RISE_START = 1.25;
export const RISE_Q = 1;
export const FALL_Q = 1.3;
const PEAK_SEARCH_POINTS = 24;

/**
 * The side filter of the natural method, as two second-order shelves.
 *
 * Equations 21 and 22 of Aarts 2000 ask for a side-to-mid ratio of tan(B) / tan(A), where A and B are half the phase
 * between the ears for the real and the phantom loudspeaker. That is h = sin(beta) / sin(alpha) at low frequencies, and
 * climbs to a resonance where B is a right angle. So one shelf rises to h above the loudspeaker's cutoff, and the other
 * falls back to 1 from a damped resonance, past which phase no longer tells the ear a direction.
 */
export class Shelves {
  /** h, as far as the boost limit allows. Under 1, the stage is narrowed and the shelves are flat. */
  ratio: number = 0;
  /** The height of the shelves. */
  gain: number = 0;
  /** The frequencies of their poles. The rise has its zeros sqrt(gain) below, and the fall sqrt(gain) above. */
  riseHz: number = 0;
  fallHz: number = 0;

  design(geometry: Geometry): void {
    // The peak grows a little faster than the ratio does, so these steps close in on the limit.
    this.ratio = geometry.ratio;
    for (let step = 0; step < 6; step++) {
      this.place(geometry);
      this.ratio = Math.min(geometry.ratio, this.ratio * (geometry.maxGain / this.peakGain()) ** 0.85);
    }
    this.place(geometry);
  }

  private place(geometry: Geometry): void {
    this.gain = Math.max(1, this.ratio);
    this.riseHz = RISE_START * geometry.cutoffHz * Math.sqrt(this.gain);
    this.fallHz = Math.max(RESONANCE_HZ / (this.gain * geometry.sinAlpha), 2 * this.riseHz);
  }

  private peakGain(): number {
    const gain = this.gain;
    const riseHz = this.riseHz;
    const fallHz = this.fallHz;
    const step = Math.exp((2 * Math.log(fallHz / riseHz)) / PEAK_SEARCH_POINTS);
    let most = 1.0;
    for (let point = 0, rise = 1.0; point <= PEAK_SEARCH_POINTS; point++, rise *= step) {
      // `rise` and `fall` are the squares of the frequency over each shelf's poles.
      const fall = (rise * riseHz * riseHz) / (fallHz * fallHz);
      const risePower =
        ((1 / gain - rise) * (1 / gain - rise) + rise / gain / (RISE_Q * RISE_Q)) /
        ((1 - rise) * (1 - rise) + rise / (RISE_Q * RISE_Q));
      const fallPower =
        ((gain - fall) * (gain - fall) + (fall * gain) / (FALL_Q * FALL_Q)) /
        ((1 - fall) * (1 - fall) + fall / (FALL_Q * FALL_Q));
      most = Math.max(most, risePower * fallPower);
    }
    return Math.sqrt(most);
  }
}
