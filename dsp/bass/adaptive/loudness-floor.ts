import type { Analysis } from '../clean/analysis.ts';
import type { Partial } from '../clean/partial.ts';
import type { Controls } from '../controls.ts';
import type { Hearing } from './hearing.ts';
import { MIN_POWER, type Powers } from './powers.ts';
import { SlowLevel } from './slow-level.ts';

/** A note that plays alone keeps this much of its fundamental's loudness, and of its own harmonics'. */
const KEPT_FUNDAMENTAL = 0.85;
const KEPT_HARMONICS = 0.25;
/** Those are counted up to this multiple of the cutoff, or this frequency. */
const TOP = 2.5;
const MIN_TOP_HZ = 600;
/** Against what a pure note needs. It falls slowly, so that a voice which enters does not duck the bass. */
const POWER_RANGE = [0.01, 10];
/** Other instruments can meet that need only so far (-10 dB). */
const ACCOMPANIED_POWER = 0.1;
const MAX_RISE_DB = 8;
const MAX_FALL_DB = 2;

/** How strong a partial's harmonics must be for its note to keep its A-weighted level, with nothing else playing. */
export class LoudnessFloor {
  /** What `find` gives: the harmonics' power over the partial's. */
  power = NaN;
  /** For `find`, from 0 to 1: how far the note lacks harmonics of its own. */
  lacking = NaN;
  private readonly analysis: Analysis;
  private readonly controls: Controls;
  private readonly powers: Powers;
  private readonly hearing: Hearing;
  private readonly level: SlowLevel;

  constructor(controls: Controls, analysis: Analysis, powers: Powers, hearing: Hearing) {
    this.analysis = analysis;
    this.controls = controls;
    this.powers = powers;
    this.hearing = hearing;
    this.level = new SlowLevel(powers, analysis.hopSeconds, POWER_RANGE, MAX_RISE_DB, MAX_FALL_DB);
  }

  reset(): void {
    this.level.reset();
  }

  /** What lies above the fundamental adds to the need where the loudspeaker loses it, and meets it where it is played. */
  update(): void {
    const { ear, loudspeaker } = this.hearing;
    const { bins, topBin } = this.powers;
    const { cutoffHz, gain } = this.controls;
    const { binHz, weights } = this.analysis.spectrum;
    const end = Math.min(topBin, Math.max(MIN_TOP_HZ, TOP * cutoffHz) / binHz) | 0;
    const aim = Math.max(1, gain * gain);
    let fundamental = 0;
    let rest = 0;
    for (let bin = 1; bin < end; bin++) {
      const loudness = ear[bin] * bins[bin];
      const played = loudspeaker[bin] / aim;
      const share = weights[bin] * weights[bin];
      fundamental += share * loudness * Math.max(0, KEPT_FUNDAMENTAL - played);
      rest += (1 - share) * loudness * (KEPT_HARMONICS - played);
    }
    this.level.wanted = 1 + rest / (fundamental + MIN_POWER * MIN_POWER);
    this.level.update();
  }

  find({ bin }: Partial): void {
    const { ear, loudspeaker } = this.hearing;
    const { bandHz } = this.controls;
    const middle = (Math.max(2 * bin, bandHz / this.analysis.spectrum.binHz) + bin) | 0;
    const heard = ear[middle] * loudspeaker[middle];
    // From one bin to the next, the ear's weight would jump by 2 dB.
    const weight = ear[bin | 0] + (bin % 1) * (ear[(bin | 0) + 1] - ear[bin | 0]);
    this.power = (Math.max(this.level.value, ACCOMPANIED_POWER * this.lacking) * KEPT_FUNDAMENTAL * weight) / heard;
  }
}
