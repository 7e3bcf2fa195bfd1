import { FAULT_AMPLITUDE, FAULT_SECONDS } from '../../blocks/fault.ts';
import type { Floats } from '../../kernels/arena.ts';
import type { Analysis } from '../clean/analysis.ts';
import type { Partial } from '../clean/partial.ts';
import type { GeneratorSetup } from '../generator.ts';
import { BassDetector } from './detector.ts';
import { Hearing } from './hearing.ts';
import { LoudnessFloor } from './loudness-floor.ts';
import { Masking } from './masking.ts';
import { MIN_POWER, Powers } from './powers.ts';

/** A partial at a half or a third of the strongest one's pitch is the note's fundamental, if it has this much of its power. */
const MIN_ROOT_POWER = 0.05;
/** The harmonics never have more power than the bass that they stand for. */
const MAX_POWER = 1;

/** Decides how strong each partial's harmonics are: is it true bass, and how much does it need to be heard? */
export class Sidechain {
  /** For a generator that knows no partials: the harmonics' amplitude over the bass's. */
  gain = NaN;
  /** Of the note that the bass plays. */
  pitchHz = NaN;
  readonly detector: BassDetector;
  private readonly analysis: Analysis;
  readonly powers: Powers;
  private readonly hearing: Hearing;
  private readonly masking: Masking;
  private readonly floor: LoudnessFloor;
  private peak = NaN;
  private faultSeconds = NaN;

  constructor(setup: GeneratorSetup, analysis: Analysis) {
    this.analysis = analysis;
    this.powers = new Powers(setup.arena, analysis);
    this.detector = new BassDetector(setup, analysis, this.powers);
    this.hearing = new Hearing(setup, analysis);
    this.masking = new Masking(setup.controls, analysis, this.powers, this.hearing);
    this.floor = new LoudnessFloor(setup.controls, analysis, this.powers, this.hearing);
  }

  reset(): void {
    this.powers.reset();
    this.detector.reset();
    this.masking.reset();
    this.floor.reset();
    this.gain = this.pitchHz = this.peak = this.faultSeconds = 0;
  }

  write(input: Floats): void {
    let { peak } = this;
    for (let n = 0; n < input.length; n++) peak = Math.max(peak, Math.abs(input[n]));
    this.peak = peak;
    this.detector.kicks.write(input);
  }

  /** Follows the analysis of a hop, and sets each partial's `gain`. */
  update(): void {
    const { powers, detector, analysis } = this;
    const faulty = Number(this.peak > FAULT_AMPLITUDE);
    this.faultSeconds = Math.max(faulty * FAULT_SECONDS, this.faultSeconds - analysis.hopSeconds);
    this.peak = 0;
    const learning = this.faultSeconds === 0;
    powers.readSpectrum();
    if (learning) powers.followPeaks();
    detector.judgePartials();
    if (learning) detector.judgeProgramme();
    const root = this.findRoot();
    this.hearing.update();
    if (learning) powers.weighHop();
    if (learning && analysis.tracker.count > 0) {
      this.masking.update(root);
      this.floor.update();
    }
    this.pitchHz = Math.min(1, analysis.tracker.count) * root.bin * analysis.spectrum.binHz;
    this.setGains();
  }

  private findRoot(): Partial {
    const { partials, count } = this.analysis.tracker;
    let best = 0;
    for (let index = 1; index < count; index++) {
      const stronger = partials[index].power * partials[index].trust > partials[best].power * partials[best].trust;
      best += Number(stronger) * (index - best);
    }
    const { bin, power } = partials[best];
    for (let index = 0; index < count; index++) {
      const order = bin / partials[index].bin;
      const off = Math.min(Math.abs(order - 2), Math.abs(order - 3));
      best += Number(off < 0.08) * Number(partials[index].power > MIN_ROOT_POWER * power) * (index - best);
    }
    return partials[best];
  }

  private setGains(): void {
    const { masking, floor } = this;
    const { partials, count } = this.analysis.tracker;
    const { presence } = this.detector;
    let harmonics = 0;
    let bass = 0;
    for (let index = 0; index < count; index++) {
      const partial = partials[index];
      masking.find(partial);
      floor.lacking = masking.lacking;
      floor.find(partial);
      // Harmonics fade out as the loudspeaker plays more than half of the fundamental's power.
      const played = this.hearing.loudspeaker[(partial.bin + 0.5) | 0];
      const lost = Math.max(0, Math.min(1, 2 - 2 * played));
      const power = lost * Math.min(MAX_POWER, Math.max(masking.power, floor.power));
      partial.gain = presence * partial.trust * Math.sqrt(power);
      partial.floorShare = floor.power / (Math.min(MAX_POWER, masking.power) + MIN_POWER);
      harmonics += partial.power * partial.gain * partial.gain;
      bass += partial.power;
    }
    this.gain = Math.sqrt(harmonics / (bass + MIN_POWER));
  }
}
