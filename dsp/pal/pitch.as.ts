// The fundamental of a single note, from YIN's difference function (de Cheveigné and Kawahara 2002) over a fading window.
import { PassFilter } from '../blocks/iir.as.ts';
import { powerOfTwoUnder } from '../blocks/maths.ts';
import { butterworth } from '../blocks/prototypes.as.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block, doubles, Floats, floats, lastOf } from '../kernels/arrays.as.ts';
import { add, copy } from '../kernels/doubles.as.ts';
import { addSquaredDifferences } from './vectors.as.ts';

/** A little beyond 40 to 1000 Hz, for notes that are out of tune. */
const LOWEST_HZ = 38;
const HIGHEST_HZ = 1050;
const LOWPASS_HZ = 1200;
const MIN_RATE_HZ = 11000;
const WINDOW_MS = 30;
const DECISION_MS = 6;
/** How long a new note must be seen before it counts, and how long an old one outlasts its last sighting. */
const CONFIRM_MS = 40;
const RELEASE_MS = 60;
/** The most of the power that may fail to repeat: in a new note, and in one that is being followed. */
const NEW_APERIODICITY = 0.08;
const HELD_APERIODICITY = 0.25;
/**
 * The least of the power that the fundamental must have. The notes of a chord repeat together at a long period, and so
 * does a note at twice its own, but there is no energy at that frequency.
 */
const NEW_FUNDAMENTAL = 0.015;
const HELD_FUNDAMENTAL = 0.004;
/** Periods within this fraction of each other are one note. */
const SAME_NOTE = 0.04;
/** Samples under this (-140 dBFS) count as silence, which keeps their squares from turning denormal. */
const QUIETEST = 1e-7;

export class PitchTracker {
  /** 0 while there is no single note. */
  pitchHz: f64 = 0;
  private readonly factor: i32;
  private readonly rateHz: f64;
  private readonly lowpass: PassFilter;
  private readonly mono: Float64Array;
  /** At the lower rate, newest first. */
  private readonly past: Floats;
  /** By lag: the sum of squared differences, and the same over its mean up to that lag (YIN's equation 8). */
  private readonly differences: Floats;
  private readonly aperiodicity: Float64Array;
  private readonly quantaPerDecision: i32;
  private readonly fade: f64;
  private readonly confirmDecisions: i32;
  private readonly releaseDecisions: i32;
  private quanta: i32 = 0;
  /** What `examine` found: the period in frames, the aperiodicity there, and the fundamental's share of the power. */
  private period: f64 = 0;
  private dip: f64 = 0;
  private fundamental: f64 = 0;
  /** The periods at which the last note was found, and the next one is being seen. */
  private notePeriod: f64 = 0;
  private candidatePeriod: f64 = 0;
  private sightings: i32 = 0;
  private misses: i32 = 0;

  constructor(setup: Setup) {
    this.factor = powerOfTwoUnder(setup.rateHz / MIN_RATE_HZ);
    this.rateHz = setup.rateHz / this.factor;
    this.lowpass = new PassFilter(butterworth(4), setup.rateHz, 1);
    this.lowpass.setLowpass(LOWPASS_HZ);
    this.mono = doubles(setup.quantumFrames);
    const lags = 4 * i32(ceil((this.rateHz / LOWEST_HZ + 2) / 4));
    this.past = floats(lags + (setup.quantumFrames >> ctz(this.factor)));
    this.differences = floats(lags);
    this.aperiodicity = new Float64Array(lags);
    this.quantaPerDecision = setup.quantaIn(DECISION_MS);
    const decisionMs = (1000 * this.quantaPerDecision * setup.quantumFrames) / setup.rateHz;
    this.fade = Math.exp(-decisionMs / WINDOW_MS);
    this.confirmDecisions = i32(Math.round(CONFIRM_MS / decisionMs));
    this.releaseDecisions = i32(Math.round(RELEASE_MS / decisionMs));
  }

  reset(): void {
    this.lowpass.reset();
    this.past.clear();
    this.differences.clear();
    this.pitchHz = this.notePeriod = this.candidatePeriod = 0;
    this.quanta = this.sightings = this.misses = 0;
  }

  /** Each quantum adds its own part to the differences, so that a decision has little left to do. */
  push(block: Block): void {
    const mono = this.mono;
    const past = this.past;
    const differences = this.differences;
    const factor = this.factor;
    copy(block[0], mono);
    add(lastOf(block), mono);
    this.lowpass.process(mono, mono);
    const frames = past.length - differences.length;
    memory.copy(past.addressOf(frames), past.dataStart, differences.length << 2);
    for (let n = 0; n < frames; n++) {
      const sample = mono[mono.length - 1 - n * factor];
      past[n] = Math.abs(sample) < QUIETEST ? 0 : sample;
    }
    addSquaredDifferences(past.dataStart, frames, differences.dataStart, differences.length);
    this.quanta = (this.quanta + 1) % this.quantaPerDecision;
    if (this.quanta === 1 % this.quantaPerDecision) this.decide();
    else if (this.quanta === 0) this.normalise();
  }

  private normalise(): void {
    const differences = this.differences;
    const aperiodicity = this.aperiodicity;
    const fade = this.fade;
    const floor = QUIETEST * QUIETEST;
    for (let lag = 1, sum = 0.0; lag < differences.length; lag++) {
      const difference = differences[lag];
      sum += difference + floor;
      aperiodicity[lag] = ((difference + floor) * lag) / sum;
      differences[lag] = difference < floor ? 0 : fade * difference;
    }
  }

  /** A note is followed for as long as it lasts, and only then may another take its place: so no octave jumps. */
  private decide(): void {
    const held = this.pitchHz > 0 && this.followNote();
    this.misses = held ? 0 : min(this.misses + 1, this.releaseDecisions);
    if (this.misses === this.releaseDecisions) this.pitchHz = 0;
    if (held || !this.findNote()) {
      this.sightings = 0;
      return;
    }
    const same = Math.abs(this.period - this.candidatePeriod) < SAME_NOTE * this.period;
    this.sightings = same ? this.sightings + 1 : 1;
    this.candidatePeriod = this.period;
    // A note that dies away fast can look like its octave, so that takes twice as long to count.
    const octave = Math.abs(Math.abs(Math.log2(this.period / this.notePeriod)) - 1) < SAME_NOTE;
    if (this.sightings < this.confirmDecisions * (octave ? 2 : 1)) return;
    this.notePeriod = this.period;
    this.pitchHz = this.rateHz / this.period;
    this.misses = 0;
  }

  private followNote(): boolean {
    const aperiodicity = this.aperiodicity;
    const period = this.rateHz / this.pitchHz;
    const last = min(aperiodicity.length - 2, i32(ceil(period * (1 + SAME_NOTE))));
    let best = max(2, i32(period * (1 - SAME_NOTE)));
    for (let lag = best + 1; lag <= last; lag++) if (aperiodicity[lag] < aperiodicity[best]) best = lag;
    if (!this.examine(best) || this.dip > HELD_APERIODICITY || this.fundamental < HELD_FUNDAMENTAL) return false;
    this.pitchHz = this.rateHz / this.period;
    return true;
  }

  /** Looks for the shortest period at which the signal repeats, unless it repeats far better at a longer one. */
  private findNote(): boolean {
    const aperiodicity = this.aperiodicity;
    let period = 0.0;
    let bar = NEW_APERIODICITY;
    for (let lag = i32(this.rateHz / HIGHEST_HZ); lag < aperiodicity.length - 1; lag++) {
      if (aperiodicity[lag] > HELD_APERIODICITY || !this.examine(lag)) continue;
      if (this.dip > bar || this.fundamental < NEW_FUNDAMENTAL) continue;
      period = this.period;
      bar = this.dip - NEW_FUNDAMENTAL;
      if (bar < 0) break;
    }
    this.period = period;
    return period > 0;
  }

  /** Measures the dip at this lag, between frames by a parabola. False if there is none. */
  private examine(lag: i32): boolean {
    const differences = this.differences;
    const before = differences[lag - 1];
    const at = differences[lag];
    const after = differences[lag + 1];
    if (at >= before || at > after) return false;
    const offset = (before - after) / (2 * (before - 2 * at + after));
    this.period = lag + offset;
    // Over one period the differences are a sum of 1 - cos, one for each harmonic and weighted by its power.
    const twiceCosine = 2 * Math.cos((2 * Math.PI) / this.period);
    let sum = 0.0;
    let first = 0.0;
    for (let n = 1, previous = 1.0, cosine = twiceCosine / 2; n < lag; n++) {
      sum += differences[n];
      first += differences[n] * cosine;
      const next = twiceCosine * cosine - previous;
      previous = cosine;
      cosine = next;
    }
    this.dip = ((at - ((before - after) * offset) / 4) * this.period) / sum;
    this.fundamental = (-2 * first - at) / sum;
    return true;
  }
}
