import { Floats } from '../../kernels/arrays.as.ts';
import { GeneratorSetup } from '../generator.as.ts';
import { BassSpectrum } from './bass-spectrum.as.ts';
import { Tracker } from './tracker.as.ts';

const HOP_MS: f64 = 8;
const CAUSAL_HOP_MS = 6.7;
const CAUSAL_WINDOW_MS = 96;
const MAX_FIXED_PARTIALS = 20;
/** Adaptive bass follows the lowest two octaves alone, which hold few partials. */
const MAX_ADAPTIVE_PARTIALS = 6;

/**
 * The spectrum and the partials of the bass, hop by hop. With look-ahead, the window fills the latency. Without, it ends
 * at the present.
 */
export class Analysis {
  readonly causal: boolean;
  readonly hopFrames: i32;
  readonly hopSeconds: f64;
  /** From the middle of a window to the end of the hop that is played from it. */
  readonly spanFrames: i32;
  readonly spectrum: BassSpectrum;
  readonly tracker: Tracker;
  /** How much of the current hop has been written. */
  position: i32 = 0;

  constructor(setup: GeneratorSetup) {
    const rateHz = setup.rateHz;
    const causal = setup.budgetFrames === 0;
    const hopFrames =
      setup.frames * i32(Math.round(((causal ? CAUSAL_HOP_MS : HOP_MS) * rateHz) / 1000 / setup.frames));
    const halfWindowFrames =
      (causal ? i32((CAUSAL_WINDOW_MS * rateHz) / 2000) : setup.budgetFrames - hopFrames - 1) & ~3;
    const maxPartials = setup.controls.adaptive ? MAX_ADAPTIVE_PARTIALS : MAX_FIXED_PARTIALS;
    this.causal = causal;
    this.hopFrames = hopFrames;
    this.hopSeconds = hopFrames / rateHz;
    this.spanFrames = halfWindowFrames + hopFrames - 1;
    this.spectrum = new BassSpectrum(setup, halfWindowFrames, hopFrames);
    this.tracker = new Tracker(this.spectrum, hopFrames, maxPartials);
  }

  /** Of a generator that plays from it. */
  get latencyFrames(): i32 {
    return this.causal ? 0 : this.spanFrames;
  }

  reset(): void {
    this.spectrum.reset();
    this.tracker.reset();
    this.position = 0;
  }

  /** Takes a block. True if it ended a hop, so that the spectrum and the partials are new. */
  write(input: Floats): boolean {
    this.spectrum.write(input);
    this.position += input.length;
    if (this.position < this.hopFrames) return false;
    this.position = 0;
    this.spectrum.transform();
    this.tracker.update();
    return true;
  }
}
