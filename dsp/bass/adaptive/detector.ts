import type { Analysis } from '../clean/analysis.ts';
import { SILENCE, type GeneratorSetup } from '../generator.ts';
import { KickDetector } from './kick-detector.ts';
import { PartialTraits } from './partial-traits.ts';
import { MIN_POWER, type Powers } from './powers.ts';
import { Tonality } from './tonality.ts';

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
/** Once it counts, the threshold is lower by this, alone and in a mix, so that a doubtful passage does not flutter. */
const HYSTERESIS = [0.1, 0.22];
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
  presence = NaN;
  readonly kicks: KickDetector;
  private readonly analysis: Analysis;
  private readonly powers: Powers;
  private readonly traits: PartialTraits;
  private readonly tonality: Tonality;
  /** Of this hop: the partials' evidence, each weighted by its power, and the sum of those weights. */
  private evidence = NaN;
  private power = NaN;
  /** The same of the recent hops, weighted by amplitude, so that a verdict holds through a pause. */
  private pastEvidence = NaN;
  private pastWeight = NaN;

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
    const { traits } = this;
    const { causal, hopSeconds, tracker } = this.analysis;
    this.kicks.update();
    this.evidence = 0;
    this.power = MIN_POWER;
    for (let index = 0; index < tracker.count; index++) {
      const partial = tracker.partials[index];
      traits.read(partial);
      const voice = traits.rich * (1 - traits.steady);
      const weight = Number(partial.present) * partial.power * (1 - traits.hum);
      this.evidence += weight * (traits.steady * (1 - traits.rich / 2) - voice);
      this.power += weight;
      // Without look-ahead, a kick is known only once it is over.
      partial.kick = Number(!causal) * this.kicks.strength * (1 - traits.steady);
      const strong = (partial.power / this.powers.bassPeak / MIN_PARTIAL_SHARE - 1) / 3;
      const wanted = Math.max(0, Math.min(strong, 1 - voice, 1 - traits.hum)) + SILENCE;
      const change = wanted - partial.trust;
      const step = hopSeconds * Math.min(change / TRUST_RISE_SECONDS, change / TRUST_FALL_SECONDS);
      partial.trust += partial.fresh ? change : step;
    }
  }

  /** Adds this hop to what is known of the programme. */
  judgeProgramme(): void {
    const { powers, tonality } = this;
    const { hopSeconds } = this.analysis;
    this.traits.followHum();
    tonality.update();
    powers.tonality = Math.max(0, tonality.value - SPEECH_TONALITY);
    const audible = Math.min(1, powers.programme / (MIN_ACCOMPANIMENT * powers.bassPeak));
    const accompanied = audible * Math.min(MAX_TONALITY_EVIDENCE, TONALITY_WEIGHT * tonality.value);
    const evidence = this.evidence / this.power + this.kicks.strength + accompanied;
    const weight = Math.sqrt(this.power);
    const kept = powers.retention * (1 - hopSeconds / EVIDENCE_SECONDS);
    this.pastEvidence = kept * this.pastEvidence + weight * evidence + MIN_POWER;
    this.pastWeight = kept * this.pastWeight + weight;

    const hysteresis = HYSTERESIS[0] + audible * (HYSTERESIS[1] - HYSTERESIS[0]);
    const musical = (this.pastEvidence / this.pastWeight - THRESHOLD + hysteresis * this.presence) / KNEE;
    const prominent = (powers.bassPeak / powers.programmePeak / MIN_BASS_SHARE - 1) / 3;
    const change = Math.max(0, Math.min(1, musical, prominent)) + SILENCE - this.presence;
    const release = 1 / RELEASE_SECONDS + Math.min(1, Math.max(1 - audible, -2 * evidence)) / FAST_RELEASE_SECONDS;
    this.presence += hopSeconds * Math.max(change / ATTACK_SECONDS, change * release);
  }
}
