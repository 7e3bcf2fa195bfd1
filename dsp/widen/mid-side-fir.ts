import type { Block } from '../blocks/block.ts';
import { Fir } from '../blocks/fir.ts';
import type { Processor, Setup } from '../chain/module.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { Geometry } from './geometry.ts';

const FADE_MS = 15;

/** Gives the impulse responses of H1 + H2 and H1 - H2 (Aarts 2000, Fig. 1), which act on the mid and on the side. */
export interface MidSideDesign {
  readonly tapCount: number;
  readonly latencyFrames: number;
  design(geometry: Geometry, mid: Float64Array, side: Float64Array): void;
}

/** An FIR filter whose taps change by a cross-fade. */
class FadingFir {
  readonly taps: Float64Array;
  readonly fir: Fir;
  private readonly old: Fir;

  constructor({ arena, quantumFrames }: Setup, tapCount: number) {
    this.taps = new Float64Array(tapCount);
    this.fir = new Fir(arena, this.taps, quantumFrames);
    this.old = new Fir(arena, this.taps, quantumFrames);
  }

  /** Takes up `taps`, mixed with a plain delay by the geometry's amount. */
  renew(geometry: Geometry, delayFrames: number): void {
    const { taps, fir } = this;
    this.old.copy(fir);
    for (let n = 0; n < taps.length; n++) fir.reversedTaps[taps.length - 1 - n] = geometry.amount * taps[n];
    fir.reversedTaps[taps.length - 1 - delayFrames] += 1 - geometry.amount;
  }

  run(fadeLeftFrames: number, fadeFrames: number): void {
    const { fir, old } = this;
    if (fadeLeftFrames > 0) old.input.set(fir.input);
    fir.run();
    if (fadeLeftFrames === 0) return;
    old.run();
    const { output } = fir;
    for (let n = 0; n < output.length; n++)
      output[n] += ((fadeLeftFrames - n) / fadeFrames) * (old.output[n] - output[n]);
  }
}

/** The paper's symmetric network of four filters, as one on the mid and one on the side. */
export class MidSideFir implements Processor {
  readonly latencyFrames: number;
  private readonly kernels: Kernels;
  private readonly designer: MidSideDesign;
  private readonly geometry = new Geometry();
  private readonly mid: FadingFir;
  private readonly side: FadingFir;
  private readonly fadeFrames: number;
  private fadeLeftFrames = 0;

  constructor(setup: Setup, designer: MidSideDesign) {
    this.kernels = setup.arena.kernels;
    this.designer = designer;
    this.latencyFrames = designer.latencyFrames;
    this.mid = new FadingFir(setup, designer.tapCount);
    this.side = new FadingFir(setup, designer.tapCount);
    this.fadeFrames = setup.quantumFrames * Math.ceil((setup.rateHz * FADE_MS) / 1000 / setup.quantumFrames);
  }

  configure(values: Float64Array): void {
    this.geometry.read(values);
  }

  reset(): void {
    this.redesign();
    this.fadeLeftFrames = 0;
    this.mid.fir.reset();
    this.side.fir.reset();
  }

  process(block: Block): void {
    if (this.geometry.changed && this.fadeLeftFrames === 0) this.redesign();
    const { kernels, mid, side } = this;
    const { byteOffset: left, length } = block[0];
    const right = block[1].byteOffset;
    kernels.toMidSide(left, right, mid.fir.input.byteOffset, side.fir.input.byteOffset, length);
    mid.run(this.fadeLeftFrames, this.fadeFrames);
    side.run(this.fadeLeftFrames, this.fadeFrames);
    this.fadeLeftFrames = Math.max(0, this.fadeLeftFrames - length);
    kernels.fromMidSide(mid.fir.output.byteOffset, side.fir.output.byteOffset, left, right, length);
  }

  private redesign(): void {
    const { geometry } = this;
    geometry.changed = false;
    this.designer.design(geometry, this.mid.taps, this.side.taps);
    this.mid.renew(geometry, this.latencyFrames);
    this.side.renew(geometry, this.latencyFrames);
    this.fadeLeftFrames = this.fadeFrames;
  }
}
