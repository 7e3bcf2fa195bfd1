// Step 2 of Geng, Nakayama and Nishiura 2019: a peaking filter on each harmonic (equations 18 to 21, 23 and 26).
import { Equaliser, Shape } from '../blocks/equaliser.as.ts';
import { interpolate } from '../blocks/maths.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import { RESPONSE_HZ, RESPONSE_POINTS } from '../loudspeaker/points.ts';
import * as CHOICE from '../parameters/choices.generated.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { readInverseResponse } from './emitter.as.ts';

/** Each peak is a third of the fundamental wide, so that it adds little to its neighbours. */
const Q_PER_HARMONIC = 3;
const PITCH_SMOOTHING_MS = 12;
const GAIN_SMOOTHING_MS = 25;
/** A filter with less gain than this is left out. */
const IDLE_DB = 1e-3;
/** No harmonic above this fraction of the sample rate is raised. */
const HIGHEST = 0.45;

class Peak {
  gainDb: f64 = 0;
  targetDb: f64 = 0;
  /** Its membership of nL < n <= nU, from 0 to 1. */
  share: f64 = 0;

  constructor(
    readonly order: i32,
    readonly filter: Equaliser,
  ) {}

  reset(): void {
    this.gainDb = 0;
    this.filter.reset();
  }
}

export class HarmonicPeaks {
  private readonly peaks: Peak[] = [];
  private readonly inverseDb: Float64Array = new Float64Array(RESPONSE_POINTS);
  private readonly highestHz: f64;
  private readonly pitchSmoothing: f64;
  private readonly gainSmoothing: f64;
  private cutoffHz: f64 = 0;
  private boostDb: f64 = 0;
  private highestHarmonic: f64 = 0;
  private even: boolean = false;
  private tunedHz: f64 = 0;
  private idle: boolean = true;

  constructor(setup: Setup, highestHarmonic: i32) {
    for (let order = 2; order <= highestHarmonic; order++)
      this.peaks.push(new Peak(order, new Equaliser(1, setup.rateHz, setup.channels)));
    this.highestHz = Math.min(HIGHEST * setup.rateHz, RESPONSE_HZ[RESPONSE_POINTS - 2]);
    this.pitchSmoothing = 1.0 / setup.quantaIn(PITCH_SMOOTHING_MS);
    this.gainSmoothing = 1.0 / setup.quantaIn(GAIN_SMOOTHING_MS);
  }

  configure(values: Float64Array): void {
    this.cutoffHz = values[SLOT.speakerCutoff];
    this.boostDb = values[SLOT.palBoost];
    this.highestHarmonic = values[SLOT.palHarmonics];
    this.even = values[SLOT.palGains] === CHOICE.palGainsEven;
    readInverseResponse(values, this.inverseDb);
  }

  reset(): void {
    for (let index = 0; index < this.peaks.length; index++) this.peaks[index].reset();
    this.idle = true;
  }

  /** `pitchHz` is the fundamental to tune to. At 0 the filters fade out. */
  process(block: Block, pitchHz: f64): void {
    if (this.idle && pitchHz === 0) return;
    if (this.idle) this.tunedHz = pitchHz;
    else if (pitchHz > 0) this.tunedHz += this.pitchSmoothing * (pitchHz - this.tunedHz);
    this.chooseGains(pitchHz);
    this.idle = true;
    for (let index = 0; index < this.peaks.length; index++) {
      const peak = this.peaks[index];
      if (peak.gainDb === 0 && peak.targetDb < IDLE_DB) continue;
      this.idle = false;
      peak.gainDb += this.gainSmoothing * (peak.targetDb - peak.gainDb);
      peak.filter.setBand(0, Shape.Peak, peak.order * this.tunedHz, peak.gainDb, Q_PER_HARMONIC * peak.order);
      peak.filter.processBlock(block, block);
      if (max(peak.gainDb, peak.targetDb) < IDLE_DB) peak.reset();
    }
  }

  /** Equation 26, bounded. Its limits are a little soft, so that a wavering note does not switch a filter on and off. */
  private chooseGains(pitchHz: f64): void {
    const peaks = this.peaks;
    let sumDb = 0.0;
    let count = 0.0;
    for (let index = 0; index < peaks.length; index++) {
      const peak = peaks[index];
      const hz = peak.order * pitchHz;
      const within = Math.min((20 * (hz - this.cutoffHz)) / this.cutoffHz, this.highestHarmonic + 1 - peak.order);
      peak.share = peak.targetDb = 0;
      if (within <= 0 || hz > this.highestHz) continue;
      const lossDb = interpolate(this.inverseDb, 6 * Math.log2(hz / RESPONSE_HZ[0]));
      peak.share = Math.min(1, within);
      peak.targetDb = peak.share * Math.min(lossDb, this.boostDb);
      sumDb += peak.targetDb;
      count += peak.share;
    }
    if (!this.even || count === 0) return;
    for (let index = 0; index < peaks.length; index++) peaks[index].targetDb = (peaks[index].share * sumDb) / count;
  }
}
