/** A gain that moves in a straight line to `target` over each block, so that control-rate changes leave no steps. */
export class Ramp {
  target = 0;
  private start = 0;
  private end = 0;

  /** Jumps to the target. */
  reset(): void {
    this.start = this.end = this.target;
  }

  /** Call once for each block, before the channels use the ramp. */
  advance(): void {
    this.start = this.end;
    this.end = this.target;
  }

  scale(samples: Float64Array): void {
    if (this.start === 1 && this.end === 1) return;
    const step = (this.end - this.start) / samples.length;
    for (let n = 0, gain = this.start + step; n < samples.length; n++, gain += step) samples[n] *= gain;
  }

  /** output += gain * input. */
  add(input: Float64Array, output: Float64Array): void {
    if (this.start === 0 && this.end === 0) return;
    const step = (this.end - this.start) / input.length;
    for (let n = 0, gain = this.start + step; n < input.length; n++, gain += step) output[n] += gain * input[n];
  }
}
