import { gainToDb } from '../blocks/maths.ts';
import { shownDb } from './scale.ts';

const RMS_MS = 300;
/** IEC 60268-18: a peak meter falls by 20 dB in 1.7 s. */
const FALL_DB_PER_MS = 20 / 1700;

export interface Level {
  readonly peakDb: number;
  /** A full-scale sine reads 0 dB, as in AES17. */
  readonly rmsDb: number;
}

/** One channel's bar: a sample peak that falls slowly, and the RMS level. */
export class LevelMeter {
  private peak = 0;
  private power = 0;

  /** Without samples, the time has passed in silence. */
  add(samples: Float64Array | undefined, elapsedMs: number): void {
    let energy = 0;
    this.peak *= 10 ** ((-FALL_DB_PER_MS * elapsedMs) / 20);
    for (const sample of samples ?? []) {
      this.peak = Math.max(this.peak, Math.abs(sample));
      energy += sample * sample;
    }
    const power = samples ? energy / samples.length : 0;
    this.power += (power - this.power) * (1 - Math.exp(-elapsedMs / RMS_MS));
  }

  get level(): Level {
    return { peakDb: shownDb(gainToDb(this.peak)), rmsDb: shownDb(10 * Math.log10(2 * this.power)) };
  }
}
