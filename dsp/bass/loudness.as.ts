import { clamp, dbToGain, gainToDb, interpolate } from '../blocks/maths.ts';
import { Controls } from './controls.as.ts';

// ISO 226:2003, Table 1, in thirds of an octave from 20 Hz to 4 kHz: the exponent, the transfer function, the threshold.
const EXPONENT: f64[] = [
  0.532, 0.506, 0.48, 0.455, 0.432, 0.409, 0.387, 0.367, 0.349, 0.33, 0.315, 0.301, 0.288, 0.276, 0.267, 0.259, 0.253,
  0.25, 0.246, 0.244, 0.243, 0.243, 0.243, 0.242,
];
const TRANSFER_DB: f64[] = [
  -31.6, -27.2, -23, -19.1, -15.9, -13, -10.3, -8.1, -6.2, -4.5, -3.1, -2, -1.1, -0.4, 0, 0.3, 0.5, 0, -2.7, -4.1, -1,
  1.7, 2.5, 1.2,
];
const THRESHOLD_DB: f64[] = [
  78.5, 68.7, 59.5, 51.1, 44, 37.5, 31.5, 26.5, 22.1, 17.9, 14.4, 11.4, 8.6, 6.2, 4.4, 3, 2.2, 2.4, 3.5, 1.7, -1.3,
  -4.2, -6, -5.4,
];
const REFERENCE_DB = 94;

/** The standard's values at one frequency. Two tones are equally loud where they have the same `loudnessAt`. */
class Ear {
  thresholdDb: f64 = 0;
  private exponent: f64 = 0;
  private offsetDb: f64 = 0;
  private threshold: f64 = 0;

  tune(hz: f64): void {
    const place = clamp(10 * Math.log10(hz / 20), 0, EXPONENT.length - 1.001);
    this.exponent = interpolate(EXPONENT, place);
    this.offsetDb = interpolate(TRANSFER_DB, place) - REFERENCE_DB;
    this.thresholdDb = interpolate(THRESHOLD_DB, place);
    this.threshold = this.compressed(this.thresholdDb);
  }

  loudnessAt(levelDb: f64): f64 {
    return this.compressed(levelDb) - this.threshold;
  }

  levelFor(loudness: f64): f64 {
    return gainToDb(loudness + this.threshold) / (2 * this.exponent) - this.offsetDb;
  }

  private compressed(levelDb: f64): f64 {
    return dbToGain(2 * this.exponent * (levelDb + this.offsetDb));
  }
}

/** Larsen and Aarts 2002, section 1.4. The harmonics count as one tone in the middle of their band. */
export class LoudnessMatch {
  private readonly source: Ear = new Ear();
  private readonly harmonics: Ear = new Ear();

  constructor(private readonly controls: Controls) {}

  /** The gain that makes the harmonics of a tone as loud as the tone would have been. */
  gainFor(hz: f64, amplitude: f64): f64 {
    const controls = this.controls;
    if (controls.match === 0) return 1;
    this.source.tune(hz);
    this.harmonics.tune(Math.max(Math.SQRT2 * controls.cutoffHz, 2 * hz));
    // Under the threshold of hearing there are no contours, and the gain stays as it is there.
    const levelDb = Math.max(this.source.thresholdDb, controls.playbackDb + gainToDb(amplitude));
    return dbToGain(controls.match * (this.harmonics.levelFor(this.source.loudnessAt(levelDb)) - levelDb));
  }
}
