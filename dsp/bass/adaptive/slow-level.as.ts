import { clamp, NEPERS_PER_DB } from '../../blocks/maths.ts';
import { Powers } from './powers.as.ts';

/** The bass has only just entered for about this long, and an error then counts in full. */
const ENTRY_SECONDS = 0.25;
const ENTRY_FREEDOM = 12;
/** No speech goes on for this long without a dip. An error that does is the band coming in, and counts more and more. */
const PATIENCE_SECONDS = 0.8;
const HURRY_PER_SECOND = 4;
/** So does one that comes with held notes, which no speech has. */
const TONAL_HURRY = 12;

/**
 * A power ratio that follows another in decibels. An error counts only up to a limit each way, so the ratio moves
 * by a few decibels a second at most, and a syllable or a drum hit hardly moves it.
 */
export class SlowLevel {
  value: f64 = 0;
  private readonly maxRise: f64;
  private readonly maxFall: f64;
  private lowSeconds: f64 = 0;

  constructor(
    private readonly powers: Powers,
    private readonly least: f64,
    private readonly most: f64,
    maxRiseDb: f64,
    maxFallDb: f64,
  ) {
    this.maxRise = 2 * maxRiseDb * NEPERS_PER_DB;
    this.maxFall = 2 * maxFallDb * NEPERS_PER_DB;
  }

  reset(): void {
    this.value = this.least;
    this.lowSeconds = 0;
  }

  /** Call it once for each hop. */
  follow(wanted: f64): void {
    const powers = this.powers;
    const error = Math.log(clamp(wanted, this.least, this.most) / this.value);
    const waited = powers.hopSeconds * (error > this.maxRise ? 1 : -10);
    this.lowSeconds = clamp(this.lowSeconds + waited, 0, 2 * PATIENCE_SECONDS);
    const freedom = 1 + ENTRY_FREEDOM * Math.exp(-powers.bassAge / ENTRY_SECONDS);
    const hurry = HURRY_PER_SECOND * Math.max(0, this.lowSeconds - PATIENCE_SECONDS) + TONAL_HURRY * powers.tonality;
    this.value *= Math.exp(powers.step * clamp(error, -freedom * this.maxFall, (freedom + hurry) * this.maxRise));
  }
}
