import { clamp } from '../blocks/maths.ts';

/** The voice's level is the peak of the low band, over the present span of this length and the one before. */
const SPAN_S = 0.4;
/** The background is the trough of the smoothed top band, which rises this fast. */
const BACKGROUND_RISE_DB_PER_S = 10;
const SMOOTHING_S = 0.03;
/** How far a fricative's missing octave usually lies under the vowels' low band, for each hertz. */
const UNDER_VOICE_DB = 26;
const MAX_LIFT_DB = 18;
/** A frame starts to count as unvoiced when its top is this near its low band and this far over the background. */
const NEAR_LOW_DB = 18;
const OVER_BACKGROUND_DB = 6;
/** Each of the two conditions is wholly met this much further on. */
const SOFTNESS_DB = 8;
/** Digital silence is left out of the estimate of the background. */
const SILENT_DB = -120;

/**
 * In a telephone's band s and f are faint, and their slope says little about the strong hiss above it. The context
 * does: the pitch and first formant have just stopped, yet the top of the band is over the background.
 */
export class Fricatives {
  private readonly hopSeconds: f64;
  private peakDb: f64 = 0;
  private earlierPeakDb: f64 = 0;
  private spanSeconds: f64 = 0;
  private smoothDb: f64 = 0;
  private backgroundDb: f64 = 0;
  private started: boolean = false;

  constructor(hopSeconds: f64) {
    this.hopSeconds = hopSeconds;
  }

  reset(): void {
    this.started = false;
  }

  /**
   * Takes a frame's levels at the top of the band and around the first formant. Gives by how much the missing octave
   * should exceed the slope's guess.
   */
  follow(topDb: f64, lowDb: f64): f64 {
    const hopSeconds = this.hopSeconds;
    if (topDb < SILENT_DB) this.started = false;
    if (!this.started) {
      this.peakDb = this.earlierPeakDb = lowDb;
      this.spanSeconds = 0;
      this.smoothDb = this.backgroundDb = topDb;
    }
    this.started = topDb >= SILENT_DB;
    this.spanSeconds += hopSeconds;
    if (this.spanSeconds > SPAN_S) {
      this.earlierPeakDb = this.peakDb;
      this.peakDb = lowDb;
      this.spanSeconds = 0;
    }
    this.peakDb = Math.max(this.peakDb, lowDb);
    const voiceDb = Math.max(this.peakDb, this.earlierPeakDb);
    this.smoothDb += ((topDb - this.smoothDb) * hopSeconds) / SMOOTHING_S;
    this.backgroundDb = Math.min(this.smoothDb, this.backgroundDb + BACKGROUND_RISE_DB_PER_S * hopSeconds);
    const unvoiced = (topDb - lowDb + NEAR_LOW_DB) / SOFTNESS_DB;
    const present = (Math.min(topDb, this.smoothDb) - this.backgroundDb - OVER_BACKGROUND_DB) / SOFTNESS_DB;
    return clamp(voiceDb - UNDER_VOICE_DB - topDb, 0, MAX_LIFT_DB) * clamp(Math.min(unvoiced, present), 0, 1);
  }
}
