import { dbToGain } from '../../blocks/maths.ts';
import { Floats, floats } from '../../kernels/arrays.as.ts';
import { Controls } from '../controls.as.ts';

/** IEC 61672's A-weighting, as a gain in power. */
function aWeighting(hz: f64): f64 {
  const square = hz * hz;
  const outer = (12194.0 ** 2 * square * square) / ((square + 20.6 ** 2) * (square + 12194.0 ** 2));
  return (1.585 * outer * outer) / ((square + 107.7 ** 2) * (square + 737.9 ** 2));
}

/** For each bin, the share of its power that the ear counts, and that the loudspeaker plays. */
export class Hearing {
  readonly ear: Floats;
  /** A closed box at the cutoff: alone, and with the correction's lift in full. */
  private readonly bare: Float64Array;
  private readonly flattened: Float64Array;
  private readonly controls: Controls;
  private readonly binHz: f64;
  private cutoffHz: f64 = 0;
  private corrected: f64 = 0;
  /** The correction's lift at present, as a gain in power. */
  private lift: f64 = 1;

  constructor(controls: Controls, binHz: f64, bins: i32) {
    this.controls = controls;
    this.binHz = binHz;
    this.ear = floats(bins);
    for (let bin = 0; bin < bins; bin++) this.ear[bin] = aWeighting((bin + 0.01) * binHz);
    this.bare = new Float64Array(bins);
    this.flattened = new Float64Array(bins);
  }

  @inline
  played(bin: i32): f64 {
    const lifted = this.lift * this.bare[bin];
    return lifted < this.flattened[bin] ? lifted : this.flattened[bin];
  }

  update(): void {
    const controls = this.controls;
    this.lift = dbToGain(2 * controls.liftDb);
    if (controls.cutoffHz === this.cutoffHz && controls.corrected === this.corrected) return;
    this.cutoffHz = controls.cutoffHz;
    this.corrected = controls.corrected;
    for (let bin = 0; bin < this.bare.length; bin++) {
      const x = ((bin + 0.01) * this.binHz) / this.cutoffHz;
      const bare = (x * x * x * x) / (1 + x * x * x * x);
      this.bare[bin] = bare;
      this.flattened[bin] = bare ** (1 - this.corrected);
    }
  }
}
