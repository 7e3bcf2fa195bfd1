import type { Floats } from '../../kernels/arena.ts';
import type { GeneratorSetup } from '../generator.ts';
import { BassSpectrum } from './bass-spectrum.ts';
import { Tracker } from './tracker.ts';

const HOP_MS = 8;
const CAUSAL_HOP_MS = 6.7;
const CAUSAL_WINDOW_MS = 96;
/** Adaptive bass follows the lowest two octaves alone, which hold few partials. */
const MAX_PARTIALS = { fixed: 20, adaptive: 6 };

/**
 * The spectrum and the partials of the bass, hop by hop. With look-ahead, the window fills the latency. Without, it ends
 * at the present.
 */
export class Analysis {
  readonly causal: boolean;
  readonly hopFrames: number;
  readonly hopSeconds: number;
  /** From the middle of a window to the end of the hop that is played from it. */
  readonly spanFrames: number;
  readonly spectrum: BassSpectrum;
  readonly tracker: Tracker;
  /** How much of the current hop has been written. */
  position = 0;

  constructor(setup: GeneratorSetup) {
    const { rateHz, frames, budgetFrames, controls } = setup;
    const causal = (this.causal = budgetFrames === 0);
    const hopFrames = frames * Math.round(((causal ? CAUSAL_HOP_MS : HOP_MS) * rateHz) / 1000 / frames);
    const halfWindowFrames =
      4 * Math.floor((causal ? (CAUSAL_WINDOW_MS * rateHz) / 2000 : budgetFrames - hopFrames - 1) / 4);
    this.hopFrames = hopFrames;
    this.hopSeconds = hopFrames / rateHz;
    this.spanFrames = halfWindowFrames + hopFrames - 1;
    this.spectrum = new BassSpectrum(setup, halfWindowFrames, hopFrames);
    this.tracker = new Tracker(this.spectrum, hopFrames, MAX_PARTIALS[controls.adaptive ? 'adaptive' : 'fixed']);
  }

  reset(): void {
    this.spectrum.reset();
    this.tracker.reset();
    this.position = 0;
  }

  /** Takes a block. True if it ended a hop, so that the spectrum and the partials are new. */
  write(input: Floats): boolean {
    this.spectrum.write(input);
    this.position = (this.position + input.length) % this.hopFrames;
    if (this.position > 0) return false;
    this.spectrum.transform();
    this.tracker.update();
    return true;
  }
}
