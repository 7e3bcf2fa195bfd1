import { clamp } from '../../blocks/maths.ts';
import { Analysis } from '../clean/analysis.as.ts';
import { Partial } from '../clean/partial.as.ts';
import { MIN_POWER } from '../generator.as.ts';
import { Powers } from './powers.as.ts';

const PITCH_SECONDS = 0.03;
/** A partial that is this far off its recent pitch, as a fraction of it, is wholly steady; and not at all. */
const STEADY_DRIFT = 0.004;
const MOVING_DRIFT = 0.012;
/** Under this, a pitch is read no better in hertz. */
const DRIFT_FLOOR_HZ = 60;

/** Speech fades in over this range of pitch. */
const NO_VOICE_HZ: f64 = 52;
const LOWEST_VOICE_HZ: f64 = 60;
/** Harmonics 2 to 5 start to make a voice, and do so in full, where they hold this much of the fundamental's power. */
const PLAIN_POWER = 0.08;
const RICH_POWER = 0.23;
/** They count only for what they have over this multiple of what lies between them. */
const VALLEY_WEIGHT = 1.5;

const MAINS_HZ: f64[] = [50, 60, 100, 120];
/** No note of the usual tuning lies this near to any of them. */
const MAINS_RANGE_HZ = 0.6;
/** A line is learnt only if it is weaker than the programme, or under about -40 dBFS. A test tone is neither. */
const MAX_HUM_SHARE = 0.5;
const MAX_LONE_HUM_POWER = 5e-5;
const HUM_RISE_SECONDS = 4;
const HUM_FALL_SECONDS = 0.1;

/** Tells, from 0 to 1, whether one partial is steady, the fundamental of a rich tone, or mains hum. */
export class PartialTraits {
  /** At each mains frequency, the power that has been there all along. */
  private readonly humPowers: Float64Array = new Float64Array(MAINS_HZ.length);

  constructor(
    private readonly analysis: Analysis,
    private readonly powers: Powers,
  ) {}

  reset(): void {
    this.humPowers.fill(0);
  }

  followHum(): void {
    const hopSeconds = this.analysis.hopSeconds;
    const loudest = Math.max(MAX_HUM_SHARE * this.powers.programmePeak, MAX_LONE_HUM_POWER);
    for (let line = 0; line < MAINS_HZ.length; line++) {
      const power = this.powerOf(line);
      const change = power - this.humPowers[line];
      if (change < 0) this.humPowers[line] += (hopSeconds / HUM_FALL_SECONDS) * change;
      else if (power < loudest) this.humPowers[line] += (hopSeconds / HUM_RISE_SECONDS) * change;
    }
  }

  /** Call it once for each hop. */
  followSteadiness(partial: Partial): f64 {
    if (partial.fresh) {
      partial.recentBin = partial.bin;
      partial.drift = 2 * MOVING_DRIFT;
    }
    const step = this.analysis.hopSeconds / PITCH_SECONDS;
    const offBins = partial.bin - partial.recentBin;
    partial.recentBin += step * offBins;
    const drift = abs(offBins) / Math.max(partial.bin, DRIFT_FLOOR_HZ / this.analysis.spectrum.binHz);
    partial.drift = Math.max(drift, Math.max((1 - step) * partial.drift, MIN_POWER));
    return clamp((MOVING_DRIFT - partial.drift) / (MOVING_DRIFT - STEADY_DRIFT), 0, 1);
  }

  richness(bin: f64): f64 {
    const powers = this.powers;
    const inRange = (bin * this.analysis.spectrum.binHz - NO_VOICE_HZ) / (LOWEST_VOICE_HZ - NO_VOICE_HZ);
    if (inRange <= 0) return 0;
    let harmonics = 0.0;
    for (let order = 2; order <= 5; order++) {
      const valleys = powers.nearest((order - 0.5) * bin) + powers.nearest((order + 0.5) * bin);
      harmonics += Math.max(0, powers.nearest(order * bin) - VALLEY_WEIGHT * valleys);
    }
    const ratio = harmonics / (powers.nearest(bin) + MIN_POWER);
    return clamp((ratio - PLAIN_POWER) / (RICH_POWER - PLAIN_POWER), 0, Math.min(1, inRange));
  }

  hum(bin: f64): f64 {
    for (let line = 0; line < MAINS_HZ.length; line++) {
      const near = 2.5 - (2 / MAINS_RANGE_HZ) * abs(bin * this.analysis.spectrum.binHz - MAINS_HZ[line]);
      if (near > 0) return clamp((4 * this.humPowers[line]) / this.powerOf(line) - 2, 0, Math.min(1, near));
    }
    return 0;
  }

  private powerOf(line: i32): f64 {
    return this.powers.nearest(MAINS_HZ[line] / this.analysis.spectrum.binHz) + MIN_POWER;
  }
}
