import type { Powers } from './powers.ts';

const NEPERS_PER_POWER_DB = Math.LN10 / 10;
/** The bass has only just entered for about this long, and an error then counts in full. */
const ENTRY_SECONDS = 0.25;
const ENTRY_FREEDOM = 12;
/** No speech goes on for this long without a dip. An error that does is the band coming in, and counts more and more. */
const PATIENCE_SECONDS = 0.8;
const HURRY_PER_SECOND = 4;
/** So does one that comes with held notes, which no speech has. */
const TONAL_HURRY = 12;

/**
 * A power ratio that follows `wanted` in decibels. An error counts only up to a limit each way, so the ratio moves
 * by a few decibels a second at most, and a syllable or a drum hit hardly moves it.
 */
export class SlowLevel {
  wanted = NaN;
  value = NaN;
  private readonly powers: Powers;
  private readonly hopSeconds: number;
  private readonly min: number;
  private readonly max: number;
  private readonly maxRise: number;
  private readonly maxFall: number;
  private lowSeconds = NaN;

  constructor(powers: Powers, hopSeconds: number, range: readonly number[], maxRiseDb: number, maxFallDb: number) {
    [this.min, this.max] = range;
    this.powers = powers;
    this.hopSeconds = hopSeconds;
    this.maxRise = maxRiseDb * NEPERS_PER_POWER_DB;
    this.maxFall = maxFallDb * NEPERS_PER_POWER_DB;
  }

  reset(): void {
    this.value = this.min;
    this.lowSeconds = 0;
  }

  update(): void {
    const error = Math.log(Math.max(this.min, Math.min(this.max, this.wanted)) / this.value);
    const waited = this.hopSeconds * (11 * Number(error > this.maxRise) - 10);
    this.lowSeconds = Math.max(0, Math.min(2 * PATIENCE_SECONDS, this.lowSeconds + waited));
    const freedom = 1 + ENTRY_FREEDOM * Math.exp(-this.powers.bassAge / ENTRY_SECONDS);
    const hurry =
      HURRY_PER_SECOND * Math.max(0, this.lowSeconds - PATIENCE_SECONDS) + TONAL_HURRY * this.powers.tonality;
    this.value *= Math.exp(
      this.powers.step * Math.max(-freedom * this.maxFall, Math.min((freedom + hurry) * this.maxRise, error)),
    );
  }
}
