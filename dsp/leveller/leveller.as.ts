import { Equaliser, Shape } from '../blocks/equaliser.as.ts';
import { FAULT_AMPLITUDE, FAULT_SECONDS } from '../blocks/fault.as.ts';
import { dbToGain } from '../blocks/maths.ts';
import { Ramp } from '../blocks/ramp.as.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import * as READOUT from '../chain/readouts.generated.ts';
import { Block, lastOf } from '../kernels/arrays.as.ts';
import { dot } from '../kernels/doubles.as.ts';
import { KWeightedEnergy } from '../meters/k-weighting.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { GainRider } from './gain-rider.as.ts';
import { STEP_SECONDS } from './recent-levels.as.ts';

/** Under this, rumble and hum rise and fall as much as speech does. */
const MIDRANGE_HZ = 250;
/** The gain goes through two poles with this time constant. */
const SMOOTHING_SECONDS = 0.008;

/** Measures the signal, and applies the gain that the rider works out from that. */
class Leveller implements Processor {
  readonly latencyFrames: i32 = 0;
  private readonly rider: GainRider = new GainRider();
  private readonly weighted: KWeightedEnergy;
  private readonly highpass: Equaliser;
  private readonly midrange: Block;
  private readonly ramp: Ramp = new Ramp();
  private readonly readouts: Float64Array;
  /** What the last step asked for, and that after each pole. */
  private readonly gainsDb: Float64Array = new Float64Array(3);
  private readonly smoothing: f64;
  private readonly stepFrames: i32;
  /** Since the last step. */
  private midrangeEnergy: f64 = 0;
  private frames: i32 = 0;
  /** Until the next. */
  private framesLeft: i32 = 0;
  private faultSteps: i32 = 0;

  constructor(setup: Setup) {
    this.weighted = new KWeightedEnergy(setup.rateHz, setup.channels);
    this.highpass = new Equaliser(2, setup.rateHz, setup.channels);
    for (let band = 0; band < 2; band++) this.highpass.setBand(band, Shape.Highpass, MIDRANGE_HZ);
    this.midrange = setup.createBlock();
    this.readouts = setup.readouts;
    this.smoothing = 1 - Math.exp(-setup.quantumSeconds / SMOOTHING_SECONDS);
    this.stepFrames = i32(Math.round(STEP_SECONDS * setup.rateHz));
  }

  configure(values: Float64Array): void {
    this.rider.targetLufs = values[SLOT.levellerTarget];
    this.rider.rangeDb = values[SLOT.levellerRange];
    this.rider.seconds = values[SLOT.levellerTime];
  }

  reset(): void {
    this.rider.reset();
    this.weighted.reset();
    this.highpass.reset();
    this.gainsDb.fill(0);
    this.ramp.target = 1;
    this.ramp.reset();
    this.midrangeEnergy = 0;
    this.frames = this.faultSteps = 0;
    this.framesLeft = this.stepFrames;
  }

  process(block: Block): void {
    const gainsDb = this.gainsDb;
    this.measure(block);
    if (this.framesLeft <= 0) this.step();
    for (let pole = 1; pole < gainsDb.length; pole++) {
      const leftDb = gainsDb[pole] - gainsDb[pole - 1];
      gainsDb[pole] -= abs(leftDb) < 1e-9 ? leftDb : leftDb * this.smoothing;
    }
    this.ramp.target = dbToGain(gainsDb[2]);
    this.ramp.advance();
    this.ramp.scaleBlock(block);
    this.readouts[READOUT.levellerGainDb] = gainsDb[2];
  }

  private measure(block: Block): void {
    const midrange = this.midrange;
    const frames = block[0].length;
    for (let channel = 0; channel < block.length; channel++) this.weighted.add(block[channel], channel, frames, 0);
    this.highpass.processBlock(block, midrange);
    this.midrangeEnergy += dot(midrange[0], midrange[0]) + dot(lastOf(midrange), lastOf(midrange));
    this.frames += frames;
    this.framesLeft -= frames;
  }

  private step(): void {
    const power = this.weighted.sum / this.frames;
    const isFault = power > FAULT_AMPLITUDE * FAULT_AMPLITUDE;
    this.faultSteps = isFault ? i32(nearest(FAULT_SECONDS / STEP_SECONDS)) : max(0, this.faultSteps - 1);
    this.gainsDb[0] = this.rider.step(power, this.midrangeEnergy / this.frames, this.faultSteps > 0);
    this.weighted.sum = this.midrangeEnergy = 0;
    this.frames = 0;
    this.framesLeft += this.stepFrames;
  }
}

export function createLeveller(setup: Setup): Processor {
  return new Leveller(setup);
}
