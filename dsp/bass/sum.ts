import { NEGLIGIBLE, type Block } from '../blocks/block.ts';
import { Ramp } from '../blocks/ramp.ts';
import type { Setup } from '../chain/module.ts';
import type { Doubles, Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import type { Controls } from './controls.ts';

const MEMORY_MS = 80;
const TURN_MS = 60;
/** The difference takes over from the sum when it has this many times the sum's power. */
const TURNING_RATIO = 3;

/** The mean of two channels. While their bass is out of phase, and would vanish, the right one is inverted. */
export class BassSum {
  /** Each channel's bass, once a quantum. */
  lowLeft = 0;
  lowRight = 0;
  private readonly controls: Controls;
  private readonly quantumSeconds: number;
  private readonly kernels: Kernels;
  private readonly mean: Doubles;
  private readonly totals: Doubles;
  /** The right channel's gain: 1/2 or -1/2, except while it turns. */
  private readonly rightGain: Ramp;
  private sumPower = 0;
  private differencePower = 0;
  private wantedPolarity = 1;

  constructor({ arena, quantumFrames, rateHz }: Setup, controls: Controls) {
    this.controls = controls;
    this.quantumSeconds = quantumFrames / rateHz;
    this.kernels = arena.kernels;
    this.mean = arena.doubles(quantumFrames);
    this.totals = arena.doubles(5);
    this.rightGain = new Ramp(arena);
  }

  reset(): void {
    this.lowLeft = this.lowRight = this.sumPower = this.differencePower = 0;
    this.wantedPolarity = 1;
    this.rightGain.target = 0.5;
    this.rightGain.reset();
  }

  process(block: Block, output: Floats): void {
    const { kernels, mean, totals, rightGain } = this;
    const { byteOffset: left, length } = block[0];
    const turn = (1000 * this.quantumSeconds) / TURN_MS;
    rightGain.target = Math.max(-0.5, Math.min(0.5, rightGain.target + turn * this.wantedPolarity));
    rightGain.advance();
    kernels.halve(left, mean.byteOffset, length);
    rightGain.add(block[1], mean);
    kernels.toFloats(mean.byteOffset, output.byteOffset, length);
    kernels.sumPair(left, block[1].byteOffset, totals.byteOffset, length);

    // A quantum's total, smoothed once more, is low-pass enough to tell where the bass lies.
    const smoothing = Math.min(1, 2 * Math.PI * this.controls.sourceHz * this.quantumSeconds);
    const forgetting = (1000 * this.quantumSeconds) / MEMORY_MS;
    this.lowLeft += smoothing * (totals[0] - this.lowLeft);
    this.lowRight += smoothing * (totals[1] - this.lowRight);
    const sum = this.lowLeft + this.lowRight;
    const difference = this.lowLeft - this.lowRight;
    this.sumPower += forgetting * (sum * sum - this.sumPower) + NEGLIGIBLE;
    this.differencePower += forgetting * (difference * difference - this.differencePower) + NEGLIGIBLE;
    if (Math.abs(sum) + Math.abs(difference) < NEGLIGIBLE) this.lowLeft = this.lowRight = 0;
    const ratio = this.wantedPolarity > 0 ? TURNING_RATIO : 1;
    this.wantedPolarity = this.differencePower > ratio * this.sumPower ? -1 : 1;
  }
}
