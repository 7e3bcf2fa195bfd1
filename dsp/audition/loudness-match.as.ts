import { Setup } from '../chain/processor.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import { KWeightedEnergy } from '../meters/k-weighting.ts';

/** As long as a short-term meter looks back, roughly: the match follows the programme, and not its beats. */
const MEMORY_SECONDS = 2;
const SMOOTHING_SECONDS = 0.03;
/** Powers, after K-weighting: about -70 LUFS, under which the match stands still, and +20 LUFS, which is a fault. */
const QUIETEST = 1e-7;
const LOUDEST = 100;
const FAULT_SECONDS = 0.5;
const MAX_GAIN: f64 = 256;

/** Finds the gain that makes one signal as loud as another, by the weighting of ITU-R BS.1770-4. */
export class LoudnessMatch {
  gain: f64 = 0;
  private readonly quantumSeconds: f64;
  private readonly source: KWeightedEnergy;
  private readonly target: KWeightedEnergy;
  private sourcePower: f64 = 0;
  private targetPower: f64 = 0;
  private faultSeconds: f64 = 0;

  constructor(setup: Setup) {
    this.quantumSeconds = setup.quantumSeconds;
    this.source = new KWeightedEnergy(setup.rateHz, setup.channels);
    this.target = new KWeightedEnergy(setup.rateHz, setup.channels);
  }

  reset(): void {
    this.source.reset();
    this.target.reset();
    this.sourcePower = this.targetPower = this.faultSeconds = 0;
    this.gain = 1;
  }

  process(source: Block, target: Block): void {
    const frames = source[0].length;
    this.source.sum = this.target.sum = 0;
    for (let channel = 0; channel < source.length; channel++) {
      this.source.add(source[channel], channel, frames, 0);
      this.target.add(target[channel], channel, frames, 0);
    }
    const power = this.source.sum / frames;
    this.faultSeconds = power > LOUDEST ? FAULT_SECONDS : max(0, this.faultSeconds - this.quantumSeconds);
    if (power < QUIETEST || this.faultSeconds > 0) return;

    // Both powers start from nothing, so their ratio is right from the first quantum on.
    const weight = this.quantumSeconds / MEMORY_SECONDS;
    this.sourcePower += weight * (power - this.sourcePower);
    this.targetPower += weight * (max(this.target.sum / frames, power / (MAX_GAIN * MAX_GAIN)) - this.targetPower);
    const wanted = min(MAX_GAIN, Math.sqrt(this.targetPower / this.sourcePower));
    this.gain *= Math.exp((Math.log(wanted / this.gain) * this.quantumSeconds) / SMOOTHING_SECONDS);
  }
}
