import { clamp, dbToGain } from '../blocks/maths.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import * as READOUT from '../chain/readouts.generated.ts';
import { Block } from '../kernels/arrays.as.ts';
import { peakOfBlock } from '../kernels/doubles.as.ts';
import { Cone } from '../loudspeaker/cone.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { TravelLimiter } from './travel-limiter.as.ts';

/** The shelf's corner is at least this multiple of the resonance, and rises no further than this frequency. */
const LOWEST_CORNER = 1.2;
const HIGHEST_CORNER_HZ = 2500;
/** It aims a little under the limit, because the cone is still moving when the shelf comes in. */
const AIM = 0.95;
/**
 * The cone lags the signal, so the look-ahead should be this many periods of the resonance. Where it is less, the travel
 * is carried forward along its slope, by up to this many radians of the resonance.
 */
const WANTED_PERIODS = 0.75;
const MAX_LEAD_RADIANS = 0.9;
const READOUT_FALL_SECONDS = 0.3;

/** Holds the cone's estimated travel under the limit with a low shelf. */
class Protection implements Processor {
  readonly latencyFrames: i32;
  private readonly setup: Setup;
  private readonly readoutFall: f64;
  private readonly coneAhead: Cone;
  private readonly coneAfter: Cone;
  private readonly limiter: TravelLimiter;
  private readonly travel: Block;
  /** The limit, in the units of `Cone` and before the output gain. */
  private limit: f64 = 0;
  private excursion: f64 = 0;

  constructor(setup: Setup) {
    this.latencyFrames = setup.budgetFrames;
    this.setup = setup;
    this.readoutFall = Math.exp(-setup.quantumSeconds / READOUT_FALL_SECONDS);
    this.coneAhead = new Cone(setup.rateHz, setup.channels);
    this.coneAfter = new Cone(setup.rateHz, setup.channels);
    this.limiter = new TravelLimiter(setup);
    this.travel = setup.createBlock();
  }

  configure(values: Float64Array): void {
    const box = this.coneAhead.box;
    this.coneAhead.configure(values);
    this.coneAfter.configure(values);
    this.limit = (values[SLOT.protectLimit] / 100 / box.fullScaleExcursion) * dbToGain(-values[SLOT.outputGain]);
    // Above resonance the travel falls by 12 dB an octave: from this corner up, even full scale is within the limit.
    const lowestHz = LOWEST_CORNER * box.resonanceHz;
    const periodFrames = this.setup.rateHz / box.resonanceHz;
    const lacking = clamp(1 - this.latencyFrames / (WANTED_PERIODS * periodFrames), 0, 1);
    this.limiter.limit = AIM * this.limit;
    this.limiter.shelf.tune(Math.max(lowestHz, Math.min(HIGHEST_CORNER_HZ, lowestHz / Math.sqrt(this.limit))));
    this.limiter.leadFrames = (lacking * MAX_LEAD_RADIANS * periodFrames) / (2 * Math.PI);
  }

  reset(): void {
    this.coneAhead.reset();
    this.coneAfter.reset();
    this.limiter.reset();
    this.excursion = 0;
  }

  process(block: Block): void {
    this.coneAhead.processBlock(block, this.travel);
    this.setup.readouts[READOUT.protectReductionDb] = this.limiter.process(block, this.travel);
    if (this.setup.displayed) this.reportExcursion(block);
  }

  private reportExcursion(block: Block): void {
    this.coneAfter.processBlock(block, this.travel);
    const held = this.excursion < 1e-9 ? 0.0 : this.excursion * this.readoutFall;
    this.excursion = max(peakOfBlock(this.travel) / this.limit, held);
    this.setup.readouts[READOUT.excursion] = this.excursion;
  }
}

export function createProtection(setup: Setup): Processor {
  return new Protection(setup);
}
