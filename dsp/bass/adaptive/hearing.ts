import type { Analysis } from '../clean/analysis.ts';
import type { Controls } from '../controls.ts';
import type { GeneratorSetup } from '../generator.ts';

/** IEC 61672's A-weighting, as a gain in power. */
function aWeighting(hz: number): number {
  const square = hz * hz;
  const poles = (square + 20.6 ** 2) ** 2 * (square + 107.7 ** 2) * (square + 737.9 ** 2) * (square + 12194 ** 2) ** 2;
  return (1.585 * (12194 ** 2 * square * square) ** 2) / poles;
}

/** For each bin, the share of its power that the ear counts, and that the loudspeaker plays. */
export class Hearing {
  readonly ear: Float32Array;
  /** A closed box at the cutoff. Under the cutoff, the correction's lift multiplies it, up to 1. */
  readonly loudspeaker: Float64Array;
  private readonly controls: Controls;
  private readonly binHz: number;
  private cutoffHz = NaN;

  constructor({ arena, controls }: GeneratorSetup, { spectrum }: Analysis) {
    this.controls = controls;
    this.binHz = spectrum.binHz;
    this.ear = arena.table(`A-weighting ${spectrum.binHz}`, spectrum.size / 2, (values) =>
      values.forEach((_, bin) => (values[bin] = aWeighting((bin + 0.01) * spectrum.binHz))),
    );
    this.loudspeaker = new Float64Array(this.ear.length);
  }

  update(): void {
    const { loudspeaker, controls } = this;
    if (controls.cutoffHz === this.cutoffHz) return;
    this.cutoffHz = controls.cutoffHz;
    for (let bin = 0; bin < loudspeaker.length; bin++) {
      const x = ((bin + 0.01) * this.binHz) / this.cutoffHz;
      loudspeaker[bin] = (x * x * x * x) / (1 + x * x * x * x);
    }
  }
}
