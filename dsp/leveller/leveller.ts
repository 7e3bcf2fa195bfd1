import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { Equaliser } from '../blocks/equaliser.ts';
import { FAULT_AMPLITUDE, FAULT_SECONDS } from '../blocks/fault.ts';
import { Ramp } from '../blocks/ramp.ts';
import type { Module, Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import type { Handle } from '../kernels/address.ts';
import type { Doubles } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { KWeightedEnergy } from '../meters/k-weighting.ts';
import { slotOf } from '../parameters/table.ts';

const ON = slotOf('leveller.on');
const TARGET = slotOf('leveller.target');
const RANGE = slotOf('leveller.range');
const TIME = slotOf('leveller.time');

/** As in parts/recent-levels.as.ts. */
const STEP_SECONDS = 0.01;
const FAULT_STEPS = Math.round(FAULT_SECONDS / STEP_SECONDS);
/** Under this, rumble and hum rise and fall as much as speech does. */
const MIDRANGE_HZ = 250;
/** The gain goes through two poles with this time constant. */
const SMOOTHING_SECONDS = 0.008;

/** Measures the signal, and applies the gain that leveller.as.ts works out from that. */
class Leveller implements Processor {
  readonly latencyFrames = 0;
  private readonly kernels: Kernels;
  private readonly rider: Handle<'GainRider'>;
  private readonly weighted: KWeightedEnergy;
  private readonly highpass: Equaliser;
  private readonly midrange: Block;
  private readonly ramp: Ramp;
  private readonly readouts: Float64Array;
  private readonly settings: Doubles;
  private readonly sums: Doubles;
  private readonly powers: Doubles;
  /** What the last step asked for, and that after each pole. */
  private readonly gainsDb: Doubles;
  private readonly smoothing: number;
  private readonly stepFrames: number;
  /** The frames measured since the last step, and those left until the next. */
  private frames = 0;
  private framesLeft = 0;
  private faultSteps = 0;

  constructor({ arena, rateHz, channels, quantumFrames, readouts }: Setup) {
    this.kernels = arena.kernels;
    this.rider = arena.kernels.createGainRider();
    this.weighted = new KWeightedEnergy(rateHz, channels);
    this.highpass = new Equaliser(arena, ['highpass', 'highpass'], rateHz, channels);
    this.highpass.frequencyHz.fill(MIDRANGE_HZ);
    this.highpass.design();
    this.midrange = arena.block(channels, quantumFrames);
    this.ramp = new Ramp(arena);
    this.readouts = readouts;
    this.settings = arena.doubles(3);
    this.sums = arena.doubles(5);
    this.powers = arena.doubles(2);
    this.gainsDb = arena.doubles(3);
    this.smoothing = 1 - Math.exp(-quantumFrames / rateHz / SMOOTHING_SECONDS);
    this.stepFrames = Math.round(STEP_SECONDS * rateHz);
  }

  configure(values: Float64Array): void {
    const { settings } = this;
    settings[0] = values[TARGET];
    settings[1] = values[RANGE];
    settings[2] = values[TIME];
    this.kernels.configureGainRider(this.rider, settings.byteOffset);
  }

  reset(): void {
    this.kernels.resetGainRider(this.rider);
    this.weighted.reset();
    this.highpass.reset();
    this.powers.fill(0);
    this.gainsDb.fill(0);
    this.ramp.target = 1;
    this.ramp.reset();
    this.frames = this.faultSteps = 0;
    this.framesLeft = this.stepFrames;
  }

  process(block: Block): void {
    const { gainsDb, ramp, smoothing } = this;
    this.measure(block);
    if (this.framesLeft <= 0) this.step();
    for (let pole = 1; pole < gainsDb.length; pole++) {
      const leftDb = gainsDb[pole] - gainsDb[pole - 1];
      gainsDb[pole] -= leftDb * (Math.abs(leftDb) < 1e-9 ? 1 : smoothing);
    }
    ramp.target = Math.exp(gainsDb[2] * NEPERS_PER_DB);
    ramp.advance();
    for (let channel = 0; channel < block.length; channel++) ramp.scale(block[channel]);
    this.readouts[READOUT.levellerGainDb] = gainsDb[2];
  }

  private measure(block: Block): void {
    const { midrange, sums } = this;
    const { length } = block[0];
    const last = block.length - 1;
    for (let channel = 0; channel <= last; channel++) this.weighted.add(block[channel], channel, length, 0);
    this.highpass.processBlock(block, midrange);
    this.kernels.sumPair(midrange[0].byteOffset, midrange[last].byteOffset, sums.byteOffset, length);
    this.powers[1] += sums[2] + sums[3];
    this.frames += length;
    this.framesLeft -= length;
  }

  private step(): void {
    const { powers, weighted, frames } = this;
    powers[0] = weighted.sum / frames;
    powers[1] /= frames;
    const isFault = powers[0] > FAULT_AMPLITUDE * FAULT_AMPLITUDE;
    this.faultSteps = Math.max(this.faultSteps - 1, Number(isFault) * FAULT_STEPS);
    this.kernels.stepGainRider(this.rider, powers.byteOffset, this.faultSteps > 0, this.gainsDb.byteOffset);
    weighted.sum = powers[1] = 0;
    this.frames = 0;
    this.framesLeft += this.stepFrames;
  }
}

export const leveller: Module = {
  methods: () => [{ name: 'leveller', create: (setup) => new Leveller(setup) }],
  isOn: (values) => values[ON] !== 0,
};
