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
  /** A closed box at the cutoff, with what the correction adds at present. */
  readonly loudspeaker: Float64Array;
  /** The box alone, and with the correction's lift in full. */
  private readonly bare: Float64Array;
  private readonly flattened: Float64Array;
  private readonly controls: Controls;
  private readonly binHz: number;
  private cutoffHz = NaN;
  private corrected = NaN;
  private lift = NaN;

  constructor({ arena, controls }: GeneratorSetup, { spectrum }: Analysis) {
    this.controls = controls;
    this.binHz = spectrum.binHz;
    this.ear = arena.table(`A-weighting ${spectrum.binHz}`, spectrum.size / 2, (values) =>
      values.forEach((_, bin) => (values[bin] = aWeighting((bin + 0.01) * spectrum.binHz))),
    );
    this.loudspeaker = new Float64Array(this.ear.length);
    this.bare = this.loudspeaker.slice();
    this.flattened = this.loudspeaker.slice();
  }

  update(): void {
    const { loudspeaker, bare, flattened } = this;
    const { cutoffHz, corrected, lift } = this.controls;
    const redrawn = cutoffHz !== this.cutoffHz || corrected !== this.corrected;
    if (redrawn) this.drawBox();
    if (!redrawn && lift === this.lift) return;
    this.lift = lift;
    for (let bin = 0; bin < bare.length; bin++) loudspeaker[bin] = Math.min(flattened[bin], lift * bare[bin]);
  }

  private drawBox(): void {
    const { bare, flattened } = this;
    this.cutoffHz = this.controls.cutoffHz;
    this.corrected = this.controls.corrected;
    for (let bin = 0; bin < bare.length; bin++) {
      const x = ((bin + 0.01) * this.binHz) / this.cutoffHz;
      bare[bin] = (x * x * x * x) / (1 + x * x * x * x);
      flattened[bin] = Math.exp((1 - this.corrected) * Math.log(bare[bin]));
    }
  }
}
