import { Floats } from '../../kernels/arrays.as.ts';
import { NarrowSeries } from '../adaptive/narrow-series.as.ts';
import { Sidechain } from '../adaptive/sidechain.as.ts';
import { Generator, GeneratorSetup } from '../generator.as.ts';
import { Analysis } from './analysis.as.ts';
import { CausalEnvelope } from './causal-envelope.as.ts';
import { CentredEnvelope, Envelope } from './envelope.as.ts';
import { Harmoniser } from './harmoniser.as.ts';
import { Series, WideSeries } from './series.as.ts';

/**
 * Splits the bass into its partials and gives each its own harmonics, so that no two notes meet in a nonlinear device.
 * Without look-ahead, the partials are run on from the middle of the window.
 */
export class CleanGenerator extends Generator {
  private readonly sidechain: Sidechain | null;
  private readonly analysis: Analysis;
  private readonly envelope: Envelope;
  private readonly harmoniser: Harmoniser;

  constructor(setup: GeneratorSetup) {
    super();
    const analysis = new Analysis(setup);
    const sidechain = setup.controls.adaptive ? new Sidechain(setup, analysis) : null;
    const series: Series = sidechain
      ? new NarrowSeries(setup.controls, analysis, sidechain.powers)
      : new WideSeries(setup, analysis.spectrum.binHz);
    this.latencyFrames = analysis.latencyFrames;
    this.inPhase = true;
    this.verdict = sidechain ? sidechain.verdict : null;
    this.analysis = analysis;
    this.sidechain = sidechain;
    if (analysis.causal) this.envelope = new CausalEnvelope(setup, analysis, this.verdict);
    else this.envelope = new CentredEnvelope(setup.controls, analysis);
    this.harmoniser = new Harmoniser(analysis, series, analysis.causal ? analysis.spanFrames + setup.lateFrames : 0);
  }

  reset(): void {
    const sidechain = this.sidechain;
    this.analysis.reset();
    if (sidechain) sidechain.reset();
    this.envelope.reset();
  }

  /** A hop is analysed in its last block, planned in the next one's first, and played block by block, to spread the work. */
  process(input: Floats, output: Floats): void {
    const sidechain = this.sidechain;
    const position = this.analysis.position;
    if (position === 0) this.harmoniser.plan();
    this.harmoniser.oscillators.render(position, output);
    this.envelope.process(input, output);
    if (sidechain) sidechain.write(input);
    if (!this.analysis.write(input)) return;
    if (sidechain) sidechain.update();
    this.envelope.update();
  }
}
