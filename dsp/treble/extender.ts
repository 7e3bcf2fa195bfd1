import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { Ramp } from '../blocks/ramp.ts';
import type { Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import { choiceOf, slotOf } from '../parameters/table.ts';
import { CausalGenerator } from './causal.ts';
import { EdgeFinder } from './edge-finder.ts';
import { ceilingHz, MIN_ROOM, Request, type Generator } from './generator.ts';
import { SpectralGenerator } from './spectral.ts';

export const AUTO = slotOf('treble.auto');
export const EDGE = slotOf('treble.edge');
export const METHOD = slotOf('treble.method');
export const ADAPTIVE = choiceOf('treble.method', 'adaptive');
const GAIN = slotOf('treble.gain');
const NOISE = slotOf('treble.noise');
const LISTEN = slotOf('treble.listen');

const FADE_MS = 40;
/** The filters slew to a new edge within this ratio. For one further off the band fades out, and in again there. */
const NEAR = 1.25;
const SLEW_MS_PER_OCTAVE = 200;

/**
 * Adds the new band to the delayed input. Both methods are one processor, so that the edge found outlasts a change of
 * method; the generators cross-fade that change themselves.
 */
export class Extender implements Processor {
  readonly latencyFrames: number;
  private readonly request = new Request();
  private readonly generator: Generator;
  private readonly finder: EdgeFinder;
  private readonly direct: DelayLine;
  private readonly readouts: Float64Array;
  private readonly ceilingHz: number;
  private readonly fadeStep: number;
  private readonly slewRatio: number;
  private auto = false;
  private givenEdgeHz = 0;
  private gain = 0;
  /** 0 while there is no edge with room above it, 1 once the band has faded in. */
  private presence = 0;
  private readonly bandGain: Ramp;
  private readonly directGain: Ramp;

  constructor(setup: Setup) {
    const { arena, rateHz, channels, quantumFrames } = setup;
    this.generator = new (setup.lowLatency ? CausalGenerator : SpectralGenerator)(setup, this.request);
    this.latencyFrames = this.generator.latencyFrames;
    this.finder = new EdgeFinder(arena, setup);
    this.direct = new DelayLine(arena, channels, this.latencyFrames);
    this.bandGain = new Ramp(arena);
    this.directGain = new Ramp(arena);
    this.readouts = setup.readouts;
    this.ceilingHz = ceilingHz(rateHz);
    const quantumMs = (1000 * quantumFrames) / rateHz;
    this.fadeStep = quantumMs / FADE_MS;
    this.slewRatio = 2 ** (quantumMs / SLEW_MS_PER_OCTAVE);
  }

  configure(values: Float64Array): void {
    const auto = values[AUTO] === 1;
    if (auto && !this.auto) this.finder.reset();
    this.auto = auto;
    this.givenEdgeHz = values[EDGE];
    this.gain = Math.exp(values[GAIN] * NEPERS_PER_DB);
    this.directGain.target = 1 - values[LISTEN];
    this.request.adaptive = values[METHOD] === ADAPTIVE;
    this.request.noise = values[NOISE] / 100;
  }

  reset(): void {
    this.generator.reset();
    this.finder.reset();
    this.direct.reset();
    this.presence = 0;
    this.followEdge();
    this.presence = Math.ceil(this.presence);
    this.bandGain.target = this.presence * this.gain;
    this.bandGain.reset();
    this.directGain.reset();
  }

  process(block: Block): void {
    if (this.auto) this.finder.push(block);
    this.followEdge();
    this.generator.process(block);
    this.direct.process(block);
    this.mix(block);
  }

  private followEdge(): void {
    const { request, slewRatio } = this;
    const edgeHz = this.auto ? this.finder.edgeHz : this.givenEdgeHz;
    const fromHz = this.presence > 0 ? request.edgeHz : edgeHz;
    const usable = edgeHz * MIN_ROOM <= this.ceilingHz && edgeHz < NEAR * fromHz && fromHz < NEAR * edgeHz;
    if (usable) {
      request.edgeHz = Math.max(fromHz / slewRatio, Math.min(fromHz * slewRatio, edgeHz));
      request.topHz = Math.min(2 * request.edgeHz, this.ceilingHz);
    }
    request.active = usable || this.presence > 0;
    this.presence = Math.max(0, Math.min(1, this.presence + (usable ? 1 : -1) * this.fadeStep));
    this.readouts[READOUT.trebleEdgeHz] = edgeHz;
  }

  private mix(block: Block): void {
    const { presence, bandGain, directGain } = this;
    bandGain.target = this.gain * presence * presence * (3 - 2 * presence);
    bandGain.advance();
    directGain.advance();
    for (let channel = 0; channel < block.length; channel++) {
      directGain.scale(block[channel]);
      bandGain.addFloats(this.generator.band[channel], block[channel]);
    }
  }
}
