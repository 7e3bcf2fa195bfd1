import { NEGLIGIBLE, type Block } from '../blocks/block.ts';
import type { Setup } from '../chain/module.ts';
import type { Controls } from './controls.ts';

const MEMORY_MS = 80;
const TURN_MS = 60;
/** The difference takes over from the sum when it has this many times the sum's power. */
const TURNING_RATIO = 3;

/** The mean of two channels. While their bass is out of phase, and would vanish, the right one is inverted. */
export class BassSum {
  private readonly controls: Controls;
  private readonly quantumSeconds: number;
  private lowLeft = 0;
  private lowRight = 0;
  private sumPower = 0;
  private differencePower = 0;
  private wantedPolarity = 1;
  private polarity = 1;

  constructor({ quantumFrames, rateHz }: Setup, controls: Controls) {
    this.controls = controls;
    this.quantumSeconds = quantumFrames / rateHz;
  }

  reset(): void {
    this.lowLeft = this.lowRight = this.sumPower = this.differencePower = 0;
    this.polarity = this.wantedPolarity = 1;
  }

  process(block: Block, output: Float32Array): void {
    const left = block[0];
    const right = block[1];
    const turn = (2000 * this.quantumSeconds) / TURN_MS;
    const start = this.polarity;
    this.polarity = Math.max(-1, Math.min(1, start + turn * this.wantedPolarity));
    const step = (this.polarity - start) / left.length;
    let leftTotal = 0;
    let rightTotal = 0;
    for (let n = 0, polarity = start; n < left.length; n++, polarity += step) {
      output[n] = 0.5 * (left[n] + polarity * right[n]);
      leftTotal += left[n];
      rightTotal += right[n];
    }

    // A quantum's total, smoothed once more, is low-pass enough to tell where the bass lies.
    const smoothing = Math.min(1, 2 * Math.PI * this.controls.cutoffHz * this.quantumSeconds);
    const forgetting = (1000 * this.quantumSeconds) / MEMORY_MS;
    this.lowLeft += smoothing * (leftTotal - this.lowLeft);
    this.lowRight += smoothing * (rightTotal - this.lowRight);
    const sum = this.lowLeft + this.lowRight;
    const difference = this.lowLeft - this.lowRight;
    this.sumPower += forgetting * (sum * sum - this.sumPower) + NEGLIGIBLE;
    this.differencePower += forgetting * (difference * difference - this.differencePower) + NEGLIGIBLE;
    if (Math.abs(sum) + Math.abs(difference) < NEGLIGIBLE) this.lowLeft = this.lowRight = 0;
    const ratio = this.wantedPolarity > 0 ? TURNING_RATIO : 1;
    this.wantedPolarity = this.differencePower > ratio * this.sumPower ? -1 : 1;
  }
}
