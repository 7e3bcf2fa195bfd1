import { interpolate } from '../../blocks/maths.ts';
import { BassSpectrum } from '../clean/bass-spectrum.as.ts';
import { Controls } from '../controls.as.ts';
import { MIN_POWER } from '../generator.as.ts';
import { Hearing } from './hearing.as.ts';
import { Powers } from './powers.as.ts';
import { SlowLevel } from './slow-level.as.ts';

/** A note that plays alone keeps this much of its fundamental's loudness, and of its own harmonics'. */
const KEPT_FUNDAMENTAL = 0.85;
const KEPT_HARMONICS = 0.25;
/** Those are counted up to this multiple of the cutoff, or this frequency. */
const TOP = 2.5;
const MIN_TOP_HZ = 600;
/** Against what a pure note needs. It falls slowly, so that a voice which enters does not duck the bass. */
const LEAST_POWER = 0.01;
const MOST_POWER = 10;
/** Other instruments can meet that need only so far (-10 dB). */
const ACCOMPANIED_POWER = 0.1;
const MAX_RISE_DB = 8;
const MAX_FALL_DB = 2;

/** How strong a partial's harmonics must be for its note to keep its A-weighted level, with nothing else playing. */
export class LoudnessFloor {
  private readonly level: SlowLevel;

  constructor(
    private readonly controls: Controls,
    private readonly spectrum: BassSpectrum,
    private readonly powers: Powers,
    private readonly hearing: Hearing,
  ) {
    this.level = new SlowLevel(powers, LEAST_POWER, MOST_POWER, MAX_RISE_DB, MAX_FALL_DB);
  }

  reset(): void {
    this.level.reset();
  }

  /** What lies above the fundamental adds to the need where the loudspeaker loses it, and meets it where it is played. */
  update(): void {
    const controls = this.controls;
    const hearing = this.hearing;
    const bins = this.powers.bins;
    const weights = this.spectrum.weights;
    const end = min(this.powers.topBin, i32(Math.max(MIN_TOP_HZ, TOP * controls.cutoffHz) / this.spectrum.binHz));
    const overAim = 1 / Math.max(1, controls.gain * controls.gain);
    let fundamental = 0.0;
    let rest = 0.0;
    for (let bin = 1; bin < end; bin++) {
      const loudness = hearing.ear[bin] * bins[bin];
      const played = hearing.played(bin) * overAim;
      const share = weights[bin] * weights[bin];
      if (share > 0 && played < KEPT_FUNDAMENTAL) fundamental += share * loudness * (KEPT_FUNDAMENTAL - played);
      rest += (1 - share) * loudness * (KEPT_HARMONICS - played);
    }
    this.level.follow(1 + rest / (fundamental + MIN_POWER * MIN_POWER));
  }

  /** The harmonics' power over that of a partial. `lacking`, from 0 to 1, is how far the note lacks harmonics of its own. */
  powerFor(bin: f64, lacking: f64): f64 {
    const ear = this.hearing.ear;
    const middle = i32(Math.max(2 * bin, this.controls.bandHz / this.spectrum.binHz) + bin);
    const heard = ear[middle] * this.hearing.played(middle);
    // From one bin to the next, the ear's weight would jump by 2 dB.
    const weight = interpolate(ear, bin);
    return (Math.max(this.level.value, ACCOMPANIED_POWER * lacking) * KEPT_FUNDAMENTAL * weight) / heard;
  }
}
