import { faultSecondsLeft } from '../../blocks/fault.as.ts';
import { clamp } from '../../blocks/maths.ts';
import { Floats } from '../../kernels/arrays.as.ts';
import { peakOfFloats } from '../../kernels/floats.as.ts';
import { Analysis } from '../clean/analysis.as.ts';
import { GeneratorSetup, MIN_POWER, Verdict } from '../generator.as.ts';
import { BassDetector } from './detector.as.ts';
import { Hearing } from './hearing.as.ts';
import { LoudnessFloor } from './loudness-floor.as.ts';
import { Masking } from './masking.as.ts';
import { Powers } from './powers.as.ts';

/** A partial at a half or a third of the strongest one's pitch is the note's fundamental, if it has this much of its power. */
const MIN_ROOT_POWER = 0.05;
/** The harmonics never have more power than the bass that they stand for. */
const MAX_POWER = 1;

/** Decides how strong each partial's harmonics are: is it true bass, and how much does it need to be heard? */
export class Sidechain {
  readonly verdict: Verdict = new Verdict();
  readonly powers: Powers;
  private readonly detector: BassDetector;
  private readonly analysis: Analysis;
  private readonly hearing: Hearing;
  private readonly masking: Masking;
  private readonly floor: LoudnessFloor;
  private peak: f64 = 0;
  private faultSeconds: f64 = 0;

  constructor(setup: GeneratorSetup, analysis: Analysis) {
    const spectrum = analysis.spectrum;
    this.analysis = analysis;
    this.powers = new Powers(analysis);
    this.detector = new BassDetector(setup, analysis, this.powers);
    this.hearing = new Hearing(setup.controls, spectrum.binHz, this.powers.topBin);
    this.masking = new Masking(setup.controls, spectrum.binHz, this.powers, this.hearing);
    this.floor = new LoudnessFloor(setup.controls, spectrum, this.powers, this.hearing);
  }

  reset(): void {
    this.powers.reset();
    this.detector.reset();
    this.masking.reset();
    this.floor.reset();
    this.verdict.presence = this.verdict.gain = this.verdict.pitchHz = this.peak = this.faultSeconds = 0;
  }

  write(input: Floats): void {
    this.peak = max(this.peak, peakOfFloats(input));
    this.detector.kicks.write(input);
  }

  /** Follows the analysis of a hop, and sets each partial's `gain`. */
  update(): void {
    const powers = this.powers;
    const analysis = this.analysis;
    this.faultSeconds = faultSecondsLeft(this.faultSeconds, this.peak, analysis.hopSeconds);
    this.peak = 0;
    const learning = this.faultSeconds === 0;
    powers.readSpectrum();
    if (learning) powers.followPeaks();
    this.detector.judgePartials();
    if (learning) this.detector.judgeProgramme();
    const rootBin = this.findRootBin();
    this.hearing.update();
    if (learning) powers.weighHop();
    if (learning && rootBin > 0) {
      this.masking.update(rootBin);
      this.floor.update();
    }
    this.verdict.presence = this.detector.presence;
    this.verdict.pitchHz = rootBin * analysis.spectrum.binHz;
    this.setGains();
  }

  /** The fundamental of the note that the bass plays, or 0. */
  private findRootBin(): f64 {
    const partials = this.analysis.tracker.partials;
    const count = this.analysis.tracker.count;
    if (count === 0) return 0;
    let strongest = partials[0];
    for (let index = 1; index < count; index++) {
      const partial = partials[index];
      if (partial.power * partial.trust > strongest.power * strongest.trust) strongest = partial;
    }
    let rootBin = strongest.bin;
    for (let index = 0; index < count; index++) {
      const partial = partials[index];
      const order = strongest.bin / partial.bin;
      const off = Math.min(abs(order - 2), abs(order - 3));
      if (off < 0.08 && partial.power > MIN_ROOT_POWER * strongest.power) rootBin = partial.bin;
    }
    return rootBin;
  }

  private setGains(): void {
    const tracker = this.analysis.tracker;
    const lacking = this.masking.lacking;
    let harmonics = 0.0;
    let bass = 0.0;
    for (let index = 0; index < tracker.count; index++) {
      const partial = tracker.partials[index];
      const toStandOut = Math.min(MAX_POWER, this.masking.powerFor(partial));
      const toStayLoud = this.floor.powerFor(partial.bin, lacking);
      // Harmonics fade out as the loudspeaker plays more than half of the fundamental's power.
      const lost = clamp(2 - 2 * this.hearing.played(i32(partial.bin + 0.5)), 0, 1);
      const power = lost * clamp(toStayLoud, toStandOut, MAX_POWER);
      partial.gain = this.detector.presence * partial.trust * Math.sqrt(power);
      partial.floorShare = toStayLoud / (toStandOut + MIN_POWER);
      harmonics += partial.power * partial.gain * partial.gain;
      bass += partial.power;
    }
    this.verdict.gain = Math.sqrt(harmonics / (bass + MIN_POWER));
  }
}
