import type { Analysis } from '../clean/analysis.ts';
import type { Partial } from '../clean/partial.ts';
import { MIN_POWER, type Powers } from './powers.ts';

const PITCH_SECONDS = 0.03;
/** A partial that is this far off its recent pitch, as a fraction of it, is wholly steady; and not at all. */
const STEADY_DRIFT = 0.004;
const MOVING_DRIFT = 0.012;
/** Under this, a pitch is read no better in hertz. */
const DRIFT_FLOOR_HZ = 60;

/** Speech fades in over this range of pitch. */
const LOWEST_VOICE_HZ = [52, 60];
/** Harmonics 2 to 5 make a voice where they hold this much of the fundamental's power, over what lies between them. */
const VOICE_HARMONIC_POWER = [0.08, 0.23];
const VALLEY_WEIGHT = 1.5;

const MAINS_HZ = Float64Array.of(50, 60, 100, 120);
/** No note of the usual tuning lies this near to any of them. */
const MAINS_RANGE_HZ = 0.6;
/** A line is learnt only if it is weaker than the programme, or under about -40 dBFS. A test tone is neither. */
const MAX_HUM_SHARE = 0.5;
const MAX_LONE_HUM_POWER = 5e-5;
const HUM_RISE_SECONDS = 4;
const HUM_FALL_SECONDS = 0.1;

/** Tells, from 0 to 1, whether one partial is steady, the fundamental of a rich tone, or mains hum. Call `read` at every hop. */
export class PartialTraits {
  steady = NaN;
  rich = NaN;
  hum = NaN;
  private readonly analysis: Analysis;
  private readonly powers: Powers;
  /** At each mains frequency, the power that has been there all along. */
  private readonly humPowers = new Float64Array(MAINS_HZ.length);

  constructor(analysis: Analysis, powers: Powers) {
    this.analysis = analysis;
    this.powers = powers;
  }

  reset(): void {
    this.humPowers.fill(0);
  }

  followHum(): void {
    const { humPowers } = this;
    const { hopSeconds, spectrum } = this.analysis;
    for (let line = 0; line < MAINS_HZ.length; line++) {
      const power = this.powers.bins[(MAINS_HZ[line] / spectrum.binHz + 0.5) | 0] + MIN_POWER;
      const faint = Number(power < Math.max(MAX_HUM_SHARE * this.powers.programmePeak, MAX_LONE_HUM_POWER));
      const change = power - humPowers[line];
      humPowers[line] += hopSeconds * Math.min((faint * change) / HUM_RISE_SECONDS, change / HUM_FALL_SECONDS);
    }
  }

  read(partial: Partial): void {
    this.readDrift(partial);
    this.readHarmonics(partial);
    this.readHum(partial);
  }

  private readDrift(partial: Partial): void {
    const { hopSeconds, spectrum } = this.analysis;
    if (partial.fresh) {
      partial.recentBin = partial.bin;
      partial.drift = 2 * MOVING_DRIFT;
    }
    const step = hopSeconds / PITCH_SECONDS;
    const offBins = partial.bin - partial.recentBin;
    partial.recentBin += step * offBins;
    const drift = Math.abs(offBins) / Math.max(partial.bin, DRIFT_FLOOR_HZ / spectrum.binHz);
    partial.drift = Math.max(drift, (1 - step) * partial.drift, MIN_POWER);
    this.steady = Math.max(0, Math.min(1, (MOVING_DRIFT - partial.drift) / (MOVING_DRIFT - STEADY_DRIFT)));
  }

  private readHarmonics({ bin }: Partial): void {
    const { bins } = this.powers;
    let harmonics = 0;
    for (let order = 2; order <= 5; order++) {
      const valleys = bins[((order - 0.5) * bin + 0.5) | 0] + bins[((order + 0.5) * bin + 0.5) | 0];
      harmonics += Math.max(0, bins[(order * bin + 0.5) | 0] - VALLEY_WEIGHT * valleys);
    }
    const ratio = harmonics / (bins[(bin + 0.5) | 0] + MIN_POWER);
    const rich = (ratio - VOICE_HARMONIC_POWER[0]) / (VOICE_HARMONIC_POWER[1] - VOICE_HARMONIC_POWER[0]);
    const inRange =
      (bin * this.analysis.spectrum.binHz - LOWEST_VOICE_HZ[0]) / (LOWEST_VOICE_HZ[1] - LOWEST_VOICE_HZ[0]);
    this.rich = Math.max(0, Math.min(1, rich, inRange));
  }

  private readHum({ bin }: Partial): void {
    const { binHz } = this.analysis.spectrum;
    let hum = 0;
    for (let line = 0; line < MAINS_HZ.length; line++) {
      const power = this.powers.bins[(MAINS_HZ[line] / binHz + 0.5) | 0] + MIN_POWER;
      const near = 2.5 - (2 * Math.abs(bin * binHz - MAINS_HZ[line])) / MAINS_RANGE_HZ;
      hum = Math.max(hum, Math.min(1, near, (4 * this.humPowers[line]) / power - 2));
    }
    this.hum = hum;
  }
}
