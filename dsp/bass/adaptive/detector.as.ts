import { clamp } from '../../blocks/maths.ts';
import { Analysis } from '../clean/analysis.as.ts';
import { GeneratorSetup, MIN_POWER, SILENCE } from '../generator.as.ts';
import { KickDetector } from './kick-detector.as.ts';
import { PartialTraits } from './partial-traits.as.ts';
import { Powers } from './powers.as.ts';
import { Tonality } from './tonality.as.ts';

const EVIDENCE_SECONDS = 1.2;
/** Held notes above the bass count for music, but not enough to outweigh a voice in the bass. */
const TONALITY_WEIGHT = 2;
const MAX_TONALITY_EVIDENCE = 0.4;
/** Speech over music seldom reads more. */
const SPEECH_TONALITY = 0.2;
/** Under this power against the bass's peak (-17 dB), they count for less: a room's rumble has faint lines too. */
const MIN_ACCOMPANIMENT = 0.02;
/** The mean evidence at which the bass starts to count, and the range over which it comes to count in full. */
const THRESHOLD = 0.2;
const KNEE = 0.12;
/** Once it counts, the threshold is lower by this, so that a doubtful passage does not flutter. */
const HYSTERESIS_ALONE = 0.1;
const HYSTERESIS_IN_A_MIX = 0.22;
const ATTACK_SECONDS = 0.02;
/** In a mix it lets go slowly while the evidence is merely weak. On a voice, or on noise alone, it does so at once. */
const RELEASE_SECONDS = 0.4;
const FAST_RELEASE_SECONDS = 0.04;

/** The bass's peak counts from this power (19 dB under the programme's) up to four times that. */
const MIN_BASS_SHARE = 0.0125;
/** A partial counts from this power (30 dB under the bass's peak) up to four times that. */
const MIN_PARTIAL_SHARE = 1e-3;
const TRUST_RISE_SECONDS = 0.04;
const TRUST_FALL_SECONDS = 0.016;

/**
 * Tells true bass from the rest of what is low. Steady notes, kicks and instruments playing along speak for music; a
 * rich tone whose pitch moves speaks for a voice; rumble and wind give no evidence at all.
 */
export class BassDetector {
  /** From 0 to 1: whether a bass part is playing. Each partial's `trust` says whether it belongs to that. */
  presence: f64 = 0;
  readonly kicks: KickDetector;
  private readonly analysis: Analysis;
  private readonly powers: Powers;
  private readonly traits: PartialTraits;
  private readonly tonality: Tonality;
  /** Of this hop: the partials' evidence, each weighted by its power, and the sum of those weights. */
  private evidence: f64 = 0;
  private power: f64 = 0;
  /** The same of the recent hops, weighted by amplitude, so that a verdict holds through a pause. */
  private pastEvidence: f64 = 0;
  private pastWeight: f64 = 0;

  constructor(setup: GeneratorSetup, analysis: Analysis, powers: Powers) {
    this.analysis = analysis;
    this.powers = powers;
    this.kicks = new KickDetector(setup, analysis.hopSeconds);
    this.traits = new PartialTraits(analysis, powers);
    this.tonality = new Tonality(analysis, powers);
  }

  reset(): void {
    this.kicks.reset();
    this.traits.reset();
    this.tonality.reset();
    this.presence = this.pastEvidence = 0;
    this.pastWeight = SILENCE;
  }

  judgePartials(): void {
    const tracker = this.analysis.tracker;
    this.kicks.update();
    this.evidence = 0;
    this.power = MIN_POWER;
    for (let index = 0; index < tracker.count; index++) {
      const partial = tracker.partials[index];
      const steady = this.traits.followSteadiness(partial);
      const rich = this.traits.richness(partial.bin);
      const hum = this.traits.hum(partial.bin);
      const voice = rich * (1 - steady);
      const weight = partial.present ? partial.power * (1 - hum) : 0;
      this.evidence += weight * (steady * (1 - rich / 2) - voice);
      this.power += weight;
      // Without look-ahead, a kick is known only once it is over.
      partial.kick = this.analysis.causal ? 0 : this.kicks.strength * (1 - steady);
      const strong = (partial.power / this.powers.bassPeak / MIN_PARTIAL_SHARE - 1) / 3;
      const change = clamp(strong, 0, 1 - Math.max(voice, hum)) + SILENCE - partial.trust;
      const step = this.analysis.hopSeconds / (change > 0 ? TRUST_RISE_SECONDS : TRUST_FALL_SECONDS);
      partial.trust += partial.fresh ? change : step * change;
    }
  }

  /** Adds this hop to what is known of the programme. */
  judgeProgramme(): void {
    const powers = this.powers;
    const hopSeconds = this.analysis.hopSeconds;
    this.traits.followHum();
    this.tonality.update();
    const tonality = this.tonality.value;
    powers.tonality = Math.max(0, tonality - SPEECH_TONALITY);
    const audible = Math.min(1, powers.programme / (MIN_ACCOMPANIMENT * powers.bassPeak));
    const accompanied = audible * Math.min(MAX_TONALITY_EVIDENCE, TONALITY_WEIGHT * tonality);
    const evidence = this.evidence / this.power + this.kicks.strength + accompanied;
    const weight = Math.sqrt(this.power);
    const kept = powers.retention * (1 - hopSeconds / EVIDENCE_SECONDS);
    this.pastEvidence = kept * this.pastEvidence + weight * evidence + MIN_POWER;
    this.pastWeight = kept * this.pastWeight + weight;

    const hysteresis = HYSTERESIS_ALONE + audible * (HYSTERESIS_IN_A_MIX - HYSTERESIS_ALONE);
    const musical = (this.pastEvidence / this.pastWeight - THRESHOLD + hysteresis * this.presence) / KNEE;
    const prominent = (powers.bassPeak / powers.programmePeak / MIN_BASS_SHARE - 1) / 3;
    const change = clamp(Math.min(musical, prominent), 0, 1) + SILENCE - this.presence;
    const release = 1 / RELEASE_SECONDS + clamp(-2 * evidence, 1 - audible, 1) / FAST_RELEASE_SECONDS;
    this.presence += hopSeconds * Math.max(change / ATTACK_SECONDS, change * release);
  }
}
