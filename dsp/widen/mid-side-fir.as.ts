import { Fir } from '../blocks/fir.as.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import { Geometry } from './geometry.ts';
import { fromMidSide, toMidSide } from './mid-side.as.ts';

const FADE_MS = 15;

/** Gives the impulse responses of H1 + H2 and H1 - H2 (Aarts 2000, Fig. 1), which act on the mid and on the side. */
export interface MidSideDesign {
  readonly tapCount: i32;
  readonly latencyFrames: i32;
  design(geometry: Geometry, mid: Float64Array, side: Float64Array): void;
}

/** An FIR filter whose taps change by a cross-fade. */
class FadingFir {
  readonly taps: Float64Array;
  readonly fir: Fir;
  private readonly old: Fir;

  constructor(tapCount: i32, frames: i32) {
    this.taps = new Float64Array(tapCount);
    this.fir = new Fir(this.taps, frames);
    this.old = new Fir(this.taps, frames);
  }

  /** Takes up `amount` of `taps`, and for the rest a plain delay. */
  renew(amount: f64, delayFrames: i32): void {
    const reversed = this.fir.reversedTaps;
    const last = reversed.length - 1;
    this.old.copy(this.fir);
    for (let n = 0; n <= last; n++) reversed[last - n] = amount * this.taps[n];
    reversed[last - delayFrames] += 1 - amount;
  }

  run(fadeLeftFrames: i32, fadeFrames: f64): void {
    const old = this.old;
    const output = this.fir.output;
    if (fadeLeftFrames > 0) old.input.set(this.fir.input);
    this.fir.run();
    if (fadeLeftFrames === 0) return;
    old.run();
    for (let n = 0; n < output.length; n++)
      output[n] += ((fadeLeftFrames - n) / fadeFrames) * (old.output[n] - output[n]);
  }
}

/** The paper's symmetric network of four filters, as one on the mid and one on the side. */
export class MidSideFir implements Processor {
  readonly latencyFrames: i32;
  private readonly designer: MidSideDesign;
  private readonly geometry: Geometry = new Geometry();
  private readonly mid: FadingFir;
  private readonly side: FadingFir;
  private readonly fadeFrames: i32;
  private fadeLeftFrames: i32 = 0;
  private outdated: boolean = false;

  constructor(setup: Setup, designer: MidSideDesign) {
    const frames = setup.quantumFrames;
    this.designer = designer;
    this.latencyFrames = designer.latencyFrames;
    this.mid = new FadingFir(designer.tapCount, frames);
    this.side = new FadingFir(designer.tapCount, frames);
    this.fadeFrames = frames * i32(ceil((setup.rateHz * FADE_MS) / 1000 / frames));
  }

  configure(values: Float64Array): void {
    if (this.geometry.read(values)) this.outdated = true;
  }

  reset(): void {
    this.redesign();
    this.fadeLeftFrames = 0;
    this.mid.fir.reset();
    this.side.fir.reset();
  }

  process(block: Block): void {
    if (this.outdated && this.fadeLeftFrames === 0) this.redesign();
    toMidSide(block, this.mid.fir.input, this.side.fir.input);
    this.mid.run(this.fadeLeftFrames, this.fadeFrames);
    this.side.run(this.fadeLeftFrames, this.fadeFrames);
    this.fadeLeftFrames = max(0, this.fadeLeftFrames - block[0].length);
    fromMidSide(this.mid.fir.output, this.side.fir.output, block);
  }

  private redesign(): void {
    this.outdated = false;
    this.designer.design(this.geometry, this.mid.taps, this.side.taps);
    this.mid.renew(this.geometry.amount, this.latencyFrames);
    this.side.renew(this.geometry.amount, this.latencyFrames);
    this.fadeLeftFrames = this.fadeFrames;
  }
}
