import { clamp, NEGLIGIBLE } from '../blocks/maths.ts';
import { Ramp } from '../blocks/ramp.as.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block, doubles, Floats } from '../kernels/arrays.as.ts';
import { halve, sumOf } from '../kernels/doubles.as.ts';
import { toFloats } from '../kernels/floats.as.ts';
import { Controls } from './controls.as.ts';

const MEMORY_SECONDS = 0.08;
const TURN_SECONDS = 0.06;
/** The difference takes over from the sum when it has this many times the sum's power. */
const TURNING_RATIO = 3;

/** The mean of two channels. While their bass is out of phase, and would vanish, the right one is inverted. */
export class BassSum {
  /** Each channel's bass, once a quantum. */
  lowLeft: f64 = 0;
  lowRight: f64 = 0;
  private readonly controls: Controls;
  private readonly quantumSeconds: f64;
  private readonly mean: Float64Array;
  /** The right channel's gain: 1/2 or -1/2, except while it turns. */
  private readonly rightGain: Ramp = new Ramp();
  private sumPower: f64 = 0;
  private differencePower: f64 = 0;
  private wantedPolarity: f64 = 1;

  constructor(setup: Setup, controls: Controls) {
    this.controls = controls;
    this.quantumSeconds = setup.quantumSeconds;
    this.mean = doubles(setup.quantumFrames);
  }

  reset(): void {
    this.lowLeft = this.lowRight = this.sumPower = this.differencePower = 0;
    this.wantedPolarity = 1;
    this.rightGain.target = 0.5;
    this.rightGain.reset();
  }

  process(block: Block, output: Floats): void {
    const rightGain = this.rightGain;
    rightGain.target = clamp(rightGain.target + (this.quantumSeconds / TURN_SECONDS) * this.wantedPolarity, -0.5, 0.5);
    rightGain.advance();
    halve(block[0], this.mean);
    rightGain.add(block[1], this.mean);
    toFloats(this.mean, output);

    // A quantum's total, smoothed once more, is low-pass enough to tell where the bass lies.
    const smoothing = Math.min(1, 2 * Math.PI * this.controls.sourceHz * this.quantumSeconds);
    const forgetting = this.quantumSeconds / MEMORY_SECONDS;
    this.lowLeft += smoothing * (sumOf(block[0]) - this.lowLeft);
    this.lowRight += smoothing * (sumOf(block[1]) - this.lowRight);
    const sum = this.lowLeft + this.lowRight;
    const difference = this.lowLeft - this.lowRight;
    this.sumPower += forgetting * (sum * sum - this.sumPower) + NEGLIGIBLE;
    this.differencePower += forgetting * (difference * difference - this.differencePower) + NEGLIGIBLE;
    if (abs(sum) + abs(difference) < NEGLIGIBLE) this.lowLeft = this.lowRight = 0;
    const ratio = this.wantedPolarity > 0 ? TURNING_RATIO : 1;
    this.wantedPolarity = this.differencePower > ratio * this.sumPower ? -1 : 1;
  }
}
