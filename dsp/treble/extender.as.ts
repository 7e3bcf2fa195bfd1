import { DelayLine } from '../blocks/delay.as.ts';
import { clamp, dbToGain, smoothStep } from '../blocks/maths.ts';
import { Ramp } from '../blocks/ramp.as.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import * as READOUT from '../chain/readouts.generated.ts';
import { Block } from '../kernels/arrays.as.ts';
import * as CHOICE from '../parameters/choices.generated.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { ceilingHz, MIN_ROOM } from './band.ts';
import { CausalGenerator } from './causal.as.ts';
import { EdgeFinder } from './edge-finder.as.ts';
import { Generator, Request } from './generator.as.ts';
import { SpectralGenerator } from './spectral.as.ts';

const FADE_SECONDS = 0.04;
/** The filters slew to a new edge within this ratio. For one further off the band fades out, and in again there. */
const NEAR = 1.25;
const SLEW_SECONDS_PER_OCTAVE = 0.2;

/**
 * Adds the new band to the delayed input. Both methods are one processor, so that the edge found outlasts a change of
 * method; the generators cross-fade that change themselves.
 */
class Extender implements Processor {
  readonly latencyFrames: i32;
  private readonly request: Request = new Request();
  private readonly generator: Generator;
  private readonly finder: EdgeFinder;
  private readonly direct: DelayLine;
  private readonly readouts: Float64Array;
  private readonly ceilingHz: f64;
  private readonly fadeStep: f64;
  private readonly slewRatio: f64;
  private auto: boolean = false;
  private givenEdgeHz: f64 = 0;
  private gain: f64 = 0;
  /** 0 while there is no edge with room above it, 1 once the band has faded in. */
  private presence: f64 = 0;
  private readonly bandGain: Ramp = new Ramp();
  private readonly directGain: Ramp = new Ramp();

  constructor(setup: Setup) {
    if (setup.lowLatency) this.generator = new CausalGenerator(setup, this.request);
    else this.generator = new SpectralGenerator(setup, this.request);
    this.latencyFrames = this.generator.latencyFrames;
    this.finder = new EdgeFinder(setup.rateHz, setup.channels);
    this.direct = new DelayLine(setup.channels, this.latencyFrames);
    this.readouts = setup.readouts;
    this.ceilingHz = ceilingHz(setup.rateHz);
    this.fadeStep = setup.quantumSeconds / FADE_SECONDS;
    this.slewRatio = 2 ** (setup.quantumSeconds / SLEW_SECONDS_PER_OCTAVE);
  }

  configure(values: Float64Array): void {
    const auto = values[SLOT.trebleAuto] === 1;
    if (auto && !this.auto) this.finder.reset();
    this.auto = auto;
    this.givenEdgeHz = values[SLOT.trebleEdge];
    this.gain = dbToGain(values[SLOT.trebleGain]);
    this.directGain.target = 1 - values[SLOT.trebleListen];
    this.request.adaptive = values[SLOT.trebleMethod] === CHOICE.trebleMethodAdaptive;
    this.request.noise = values[SLOT.trebleNoise] / 100;
  }

  reset(): void {
    this.generator.reset();
    this.finder.reset();
    this.direct.reset();
    this.presence = 0;
    this.followEdge();
    this.presence = ceil(this.presence);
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
    const request = this.request;
    const edgeHz = this.auto ? f64(this.finder.edgeHz) : this.givenEdgeHz;
    const fromHz = this.presence > 0 ? request.edgeHz : edgeHz;
    const usable = edgeHz * MIN_ROOM <= this.ceilingHz && edgeHz < NEAR * fromHz && fromHz < NEAR * edgeHz;
    if (usable) {
      request.edgeHz = clamp(edgeHz, fromHz / this.slewRatio, fromHz * this.slewRatio);
      request.topHz = Math.min(2 * request.edgeHz, this.ceilingHz);
    }
    request.active = usable || this.presence > 0;
    this.presence = clamp(this.presence + (usable ? this.fadeStep : -this.fadeStep), 0, 1);
    this.readouts[READOUT.trebleEdgeHz] = edgeHz;
  }

  private mix(block: Block): void {
    this.bandGain.target = this.gain * smoothStep(this.presence);
    this.bandGain.advance();
    this.directGain.advance();
    this.directGain.scaleBlock(block);
    for (let channel = 0; channel < block.length; channel++)
      this.bandGain.addFloats(this.generator.bandOf(channel), block[channel]);
  }
}

export function createExtender(setup: Setup): Processor {
  return new Extender(setup);
}
