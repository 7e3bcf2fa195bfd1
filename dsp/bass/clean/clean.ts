import type { Floats } from '../../kernels/arena.ts';
import type { Generator, GeneratorSetup } from '../generator.ts';
import { CausalEnvelope } from './causal-envelope.ts';
import { CentredEnvelope, type Envelope } from './envelope.ts';
import { Harmoniser } from './harmoniser.ts';
import { BassSpectrum } from './bass-spectrum.ts';
import { Tracker } from './tracker.ts';

const HOP_MS = 8;
const CAUSAL_HOP_MS = 6.7;
const CAUSAL_WINDOW_MS = 96;

/**
 * Splits the bass into its partials and gives each its own harmonics, so that no two notes meet in a nonlinear device.
 * With look-ahead, the window fills the latency. Without, it ends at the present and the partials are run on from its middle.
 */
export class CleanGenerator implements Generator {
  readonly latencyFrames: number;
  readonly inPhase = true;
  private readonly spectrum: BassSpectrum;
  private readonly tracker: Tracker;
  private readonly envelope: Envelope;
  private readonly harmoniser: Harmoniser;
  private readonly hopFrames: number;
  /** How much of the current hop has been played. */
  private position = 0;

  constructor(setup: GeneratorSetup) {
    const { rateHz, frames, budgetFrames, lateFrames } = setup;
    const causal = budgetFrames === 0;
    const hopFrames = frames * Math.round(((causal ? CAUSAL_HOP_MS : HOP_MS) * rateHz) / 1000 / frames);
    const halfWindowFrames =
      4 * Math.floor((causal ? (CAUSAL_WINDOW_MS * rateHz) / 2000 : budgetFrames - hopFrames - 1) / 4);
    const spanFrames = halfWindowFrames + hopFrames - 1;
    this.latencyFrames = causal ? 0 : spanFrames;
    this.hopFrames = hopFrames;
    this.spectrum = new BassSpectrum(setup, halfWindowFrames, hopFrames);
    this.tracker = new Tracker(this.spectrum, hopFrames);
    this.envelope = causal
      ? new CausalEnvelope(setup, this.spectrum, this.tracker, hopFrames)
      : new CentredEnvelope(setup, this.spectrum, this.tracker);
    this.harmoniser = new Harmoniser(
      setup,
      this.spectrum,
      this.tracker,
      hopFrames,
      causal ? spanFrames + lateFrames : 0,
    );
  }

  reset(): void {
    this.spectrum.reset();
    this.tracker.reset();
    this.envelope.reset();
    this.position = 0;
  }

  /** A hop is analysed in its last block, planned in the next one's first, and played block by block, to spread the work. */
  process(input: Floats, output: Floats): void {
    const { position } = this;
    if (position === 0) this.harmoniser.plan();
    this.harmoniser.oscillators.render(position, output);
    this.spectrum.write(input);
    this.envelope.process(input, output);
    this.position = (position + input.length) % this.hopFrames;
    if (this.position > 0) return;
    this.spectrum.transform();
    this.tracker.update();
    this.envelope.update();
  }
}
