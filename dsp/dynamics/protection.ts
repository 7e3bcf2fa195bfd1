import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import type { Module, Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import type { Handle } from '../kernels/address.ts';
import type { Doubles } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { Cone } from '../loudspeaker/cone.ts';
import { slotOf } from '../parameters/table.ts';

const ON = slotOf('protect.on');
const LIMIT = slotOf('protect.limit');
const OUTPUT_GAIN = slotOf('output.gain');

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

/** Holds the cone's estimated travel under the limit with a low shelf. See protection.as.ts. */
class Protection implements Processor {
  readonly latencyFrames: number;
  private readonly rateHz: number;
  private readonly readouts: Float64Array;
  private readonly readoutFall: number;
  private readonly coneAhead: Cone;
  private readonly coneAfter: Cone;
  private readonly kernels: Kernels;
  private readonly core: Handle<'TravelLimiter'>;
  private readonly travel: Block;
  private readonly settings: Doubles;
  private readonly reductionDb: Doubles;
  private readonly peak: Doubles;
  private readonly displayed: boolean;
  /** The limit, in the units of `Cone` and before the output gain. */
  private limit = 0;
  private excursion = 0;

  constructor(setup: Setup) {
    const { rateHz, channels, quantumFrames, budgetFrames, arena } = setup;
    this.latencyFrames = budgetFrames;
    this.rateHz = rateHz;
    this.readouts = setup.readouts;
    this.readoutFall = Math.exp(-quantumFrames / rateHz / READOUT_FALL_SECONDS);
    this.coneAhead = new Cone(arena, setup);
    this.coneAfter = new Cone(arena, setup);
    this.kernels = arena.kernels;
    this.core = arena.kernels.createTravelLimiter(rateHz, quantumFrames, budgetFrames);
    this.travel = arena.block(channels, quantumFrames);
    this.settings = arena.doubles(3);
    this.reductionDb = arena.doubles(1);
    this.peak = arena.doubles(1);
    this.displayed = setup.displayed;
  }

  configure(values: Float64Array): void {
    const { settings } = this;
    this.coneAhead.configure(values);
    this.coneAfter.configure(values);
    const { box } = this.coneAhead;
    this.limit = (values[LIMIT] / 100 / box.fullScaleExcursion) * Math.exp(-values[OUTPUT_GAIN] * NEPERS_PER_DB);
    // Above resonance the travel falls by 12 dB an octave: from this corner up, even full scale is within the limit.
    const lowestHz = LOWEST_CORNER * box.resonanceHz;
    const cornerHz = Math.max(lowestHz, Math.min(HIGHEST_CORNER_HZ, lowestHz / Math.sqrt(this.limit)));
    const periodFrames = this.rateHz / box.resonanceHz;
    const lacking = Math.max(0, 1 - this.latencyFrames / (WANTED_PERIODS * periodFrames));
    settings[0] = AIM * this.limit;
    settings[1] = cornerHz;
    settings[2] = (lacking * MAX_LEAD_RADIANS * periodFrames) / (2 * Math.PI);
    this.kernels.configureTravelLimiter(this.core, settings.byteOffset);
  }

  reset(): void {
    this.coneAhead.reset();
    this.coneAfter.reset();
    this.kernels.resetTravelLimiter(this.core);
    this.excursion = 0;
  }

  process(block: Block): void {
    const { travel, reductionDb } = this;
    const last = block.length - 1;
    this.coneAhead.processBlock(block, travel);
    this.kernels.runTravelLimiter(
      this.core,
      block[0].byteOffset,
      block[last].byteOffset,
      travel[0].byteOffset,
      travel[last].byteOffset,
      reductionDb.byteOffset,
    );
    this.readouts[READOUT.protectReductionDb] = reductionDb[0];
    if (this.displayed) this.reportExcursion(block);
  }

  private reportExcursion(block: Block): void {
    const { travel, peak } = this;
    this.coneAfter.processBlock(block, travel);
    peak[0] = 0;
    for (let channel = 0; channel < travel.length; channel++)
      this.kernels.raisePeak(travel[channel].byteOffset, peak.byteOffset, travel[channel].length);
    this.excursion = Math.max(peak[0] / this.limit, this.excursion < 1e-9 ? 0 : this.excursion * this.readoutFall);
    this.readouts[READOUT.excursion] = this.excursion;
  }
}

export const protection: Module = {
  methods: () => [{ name: 'protection', create: (setup) => new Protection(setup) }],
  isOn: (values) => values[ON] !== 0,
};
