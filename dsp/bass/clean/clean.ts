import type { Floats } from '../../kernels/arena.ts';
import { NarrowSeries } from '../adaptive/narrow-series.ts';
import { Sidechain } from '../adaptive/sidechain.ts';
import type { Generator, GeneratorSetup } from '../generator.ts';
import { Analysis } from './analysis.ts';
import { CausalEnvelope } from './causal-envelope.ts';
import { CentredEnvelope, type Envelope } from './envelope.ts';
import { Harmoniser } from './harmoniser.ts';
import { WideSeries } from './series.ts';

/**
 * Splits the bass into its partials and gives each its own harmonics, so that no two notes meet in a nonlinear device.
 * Without look-ahead, the partials are run on from the middle of the window.
 */
export class CleanGenerator implements Generator {
  readonly latencyFrames: number;
  readonly inPhase = true;
  readonly sidechain: Sidechain | null;
  private readonly analysis: Analysis;
  private readonly envelope: Envelope;
  private readonly harmoniser: Harmoniser;

  constructor(setup: GeneratorSetup) {
    const analysis = (this.analysis = new Analysis(setup));
    const { causal, spanFrames, spectrum, tracker } = analysis;
    this.latencyFrames = causal ? 0 : spanFrames;
    this.sidechain = setup.controls.adaptive ? new Sidechain(setup, analysis) : null;
    this.envelope = causal
      ? new CausalEnvelope(setup, analysis, this.sidechain)
      : new CentredEnvelope(setup, spectrum, tracker);
    const series = this.sidechain
      ? new NarrowSeries(setup, analysis, this.sidechain.powers)
      : new WideSeries(setup, spectrum);
    this.harmoniser = new Harmoniser(setup, analysis, series, causal ? spanFrames + setup.lateFrames : 0);
  }

  reset(): void {
    this.analysis.reset();
    this.sidechain?.reset();
    this.envelope.reset();
  }

  /** A hop is analysed in its last block, planned in the next one's first, and played block by block, to spread the work. */
  process(input: Floats, output: Floats): void {
    const { position } = this.analysis;
    if (position === 0) this.harmoniser.plan();
    this.harmoniser.oscillators.render(position, output);
    this.envelope.process(input, output);
    this.sidechain?.write(input);
    if (!this.analysis.write(input)) return;
    this.sidechain?.update();
    this.envelope.update();
  }
}
