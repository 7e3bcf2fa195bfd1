import { NEPERS_PER_DB } from '../blocks/block.ts';
import type { Controls } from './controls.ts';

// ISO 226:2003, Table 1, in thirds of an octave from 20 Hz to 4 kHz: the exponent, the transfer function, the threshold.
const EXPONENT = new Float64Array([
  0.532, 0.506, 0.48, 0.455, 0.432, 0.409, 0.387, 0.367, 0.349, 0.33, 0.315, 0.301, 0.288, 0.276, 0.267, 0.259, 0.253,
  0.25, 0.246, 0.244, 0.243, 0.243, 0.243, 0.242,
]);
const TRANSFER_DB = new Float64Array([
  -31.6, -27.2, -23, -19.1, -15.9, -13, -10.3, -8.1, -6.2, -4.5, -3.1, -2, -1.1, -0.4, 0, 0.3, 0.5, 0, -2.7, -4.1, -1,
  1.7, 2.5, 1.2,
]);
const THRESHOLD_DB = new Float64Array([
  78.5, 68.7, 59.5, 51.1, 44, 37.5, 31.5, 26.5, 22.1, 17.9, 14.4, 11.4, 8.6, 6.2, 4.4, 3, 2.2, 2.4, 3.5, 1.7, -1.3,
  -4.2, -6, -5.4,
]);
const REFERENCE_DB = 94;
const NEPERS_PER_POWER_DB = 2 * NEPERS_PER_DB;

/** The standard's values at one frequency. Two tones are equally loud where their compressed intensities exceed `threshold` by as much. */
class Ear {
  hz = 0;
  exponent = 0;
  offsetDb = 0;
  thresholdDb = 0;
  threshold = 0;

  tune(): void {
    const place = Math.min(EXPONENT.length - 1.001, Math.max(0, 10 * Math.log10(this.hz / 20)));
    const row = Math.floor(place);
    const part = place - row;
    this.exponent = EXPONENT[row] + part * (EXPONENT[row + 1] - EXPONENT[row]);
    this.offsetDb = TRANSFER_DB[row] + part * (TRANSFER_DB[row + 1] - TRANSFER_DB[row]) - REFERENCE_DB;
    this.thresholdDb = THRESHOLD_DB[row] + part * (THRESHOLD_DB[row + 1] - THRESHOLD_DB[row]);
    this.threshold = Math.exp(this.exponent * (this.thresholdDb + this.offsetDb) * NEPERS_PER_POWER_DB);
  }
}

/**
 * Larsen and Aarts 2002, section 1.4: the gain that makes the harmonics of a tone as loud as the tone would have been.
 * Set `hz` and `amplitude`, call `update`, read `gain`. The harmonics count as one tone in the middle of their band.
 */
export class LoudnessMatch {
  hz = 0;
  amplitude = 0;
  gain = 1;
  private readonly controls: Controls;
  private readonly source = new Ear();
  private readonly harmonics = new Ear();

  constructor(controls: Controls) {
    this.controls = controls;
  }

  update(): void {
    const { source, harmonics, controls } = this;
    this.gain = 1;
    if (controls.match === 0) return;
    source.hz = this.hz;
    harmonics.hz = Math.max(Math.SQRT2 * controls.cutoffHz, 2 * this.hz);
    source.tune();
    harmonics.tune();
    // Under the threshold of hearing there are no contours, and the gain stays as it is there.
    const levelDb = Math.max(source.thresholdDb, controls.playbackDb + Math.log(this.amplitude) / NEPERS_PER_DB);
    const loudness = Math.exp(source.exponent * (levelDb + source.offsetDb) * NEPERS_PER_POWER_DB) - source.threshold;
    const equalDb =
      Math.log(loudness + harmonics.threshold) / (harmonics.exponent * NEPERS_PER_POWER_DB) - harmonics.offsetDb;
    this.gain = Math.exp(controls.match * (equalDb - levelDb) * NEPERS_PER_DB);
  }
}
