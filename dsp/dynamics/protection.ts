import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import type { Module, Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import type { Doubles } from '../kernels/arena.ts';
import { Cone } from '../loudspeaker/cone.ts';
import { slotOf } from '../parameters/table.ts';
import { cellFramesAt, Envelope } from './envelope.ts';
import { ShelfParts } from './shelf-parts.ts';

const ON = slotOf('protect.on');
const LIMIT = slotOf('protect.limit');
const OUTPUT_GAIN = slotOf('output.gain');

const RELEASE_MS = 120;
/** The shelf takes 60 dB at most. */
const DEEPEST = 1 - 10 ** (-60 / 40);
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

/**
 * Holds the cone's estimated travel under the limit with a low shelf. The shelf and the cone are both linear, so the
 * shelf's parts of the unprotected travel tell what the travel would be at any depth.
 */
class Protection implements Processor {
  readonly latencyFrames: number;
  private readonly rateHz: number;
  private readonly cellFrames: number;
  private readonly readouts: Float64Array;
  private readonly readoutFall: number;
  private readonly coneAhead: Cone;
  private readonly coneAfter: Cone;
  private readonly travelParts: ShelfParts;
  private readonly signalParts: ShelfParts;
  private readonly envelope: Envelope;
  private readonly delay: DelayLine;
  private readonly travel: Doubles;
  private readonly lastTravel: Float64Array;
  private readonly roots: Float64Array;
  /** The limit, in the units of `Cone` and before the output gain. */
  private limit = 0;
  private leadFrames = 0;
  private root = 0;
  private excursion = 0;

  constructor(setup: Setup) {
    const { rateHz, channels, quantumFrames, budgetFrames } = setup;
    this.latencyFrames = budgetFrames;
    this.rateHz = rateHz;
    this.lastTravel = new Float64Array(channels);
    this.cellFrames = cellFramesAt(rateHz);
    this.readouts = setup.readouts;
    this.readoutFall = Math.exp(-quantumFrames / rateHz / READOUT_FALL_SECONDS);
    this.coneAhead = new Cone(setup.arena, setup);
    this.coneAfter = new Cone(setup.arena, setup);
    this.travelParts = new ShelfParts(setup);
    this.signalParts = new ShelfParts(setup);
    this.envelope = new Envelope(setup.arena, rateHz, quantumFrames, Math.floor(budgetFrames / this.cellFrames) - 1);
    this.envelope.releaseMs = RELEASE_MS;
    this.delay = new DelayLine(setup.arena, channels, budgetFrames);
    [this.travel, this.roots] = setup.arena.block(2, quantumFrames);
  }

  configure(values: Float64Array): void {
    this.coneAhead.configure(values);
    this.coneAfter.configure(values);
    const { box } = this.coneAhead;
    this.limit = (values[LIMIT] / 100 / box.fullScaleExcursion) * Math.exp(-values[OUTPUT_GAIN] * NEPERS_PER_DB);
    // Above resonance the travel falls by 12 dB an octave: from this corner up, even full scale is within the limit.
    const lowestHz = LOWEST_CORNER * box.resonanceHz;
    const cornerHz = Math.max(lowestHz, Math.min(HIGHEST_CORNER_HZ, lowestHz / Math.sqrt(this.limit)));
    this.travelParts.cornerHz = this.signalParts.cornerHz = cornerHz;
    this.travelParts.design();
    this.signalParts.design();
    const periodFrames = this.rateHz / box.resonanceHz;
    const lacking = Math.max(0, 1 - this.latencyFrames / (WANTED_PERIODS * periodFrames));
    this.leadFrames = (lacking * MAX_LEAD_RADIANS * periodFrames) / (2 * Math.PI);
  }

  reset(): void {
    this.coneAhead.reset();
    this.coneAfter.reset();
    this.travelParts.reset();
    this.signalParts.reset();
    this.envelope.reset();
    this.delay.reset();
    this.lastTravel.fill(0);
    this.root = 1;
    this.excursion = 0;
  }

  process(block: Block): void {
    const { travel, envelope } = this;
    envelope.depths.fill(0);
    for (let channel = 0; channel < block.length; channel++) {
      this.coneAhead.process(block[channel], travel, channel);
      this.carryForward(channel);
      this.travelParts.split(travel, channel);
      this.findDepths();
    }
    envelope.process();
    this.traceRoots();
    this.delay.process(block);
    this.excursion = this.excursion < 1e-9 ? 0 : this.excursion * this.readoutFall;
    for (let channel = 0; channel < block.length; channel++) {
      this.signalParts.shelve(block[channel], this.roots, channel);
      this.coneAfter.process(block[channel], travel, channel);
      for (let n = 0; n < travel.length; n++)
        this.excursion = Math.max(this.excursion, Math.abs(travel[n]) / this.limit);
    }
    this.readouts[READOUT.excursion] = this.excursion;
    this.readouts[READOUT.protectReductionDb] = (2 * Math.log(1 / (1 - envelope.deepest))) / NEPERS_PER_DB;
  }

  private carryForward(channel: number): void {
    const { travel, leadFrames } = this;
    let last = this.lastTravel[channel];
    for (let n = 0; n < travel.length; n++) {
      const slope = travel[n] - last;
      last = travel[n];
      travel[n] += leadFrames * slope;
    }
    this.lastTravel[channel] = last;
  }

  /** The travel is high + root band + root^2 low. The depth is 1 less the smallest root at which that meets the limit. */
  private findDepths(): void {
    const { travel, cellFrames } = this;
    const { band, low } = this.travelParts;
    const { depths } = this.envelope;
    const limit = AIM * this.limit;
    // Part of the way down, the shelf's phase can raise a peak that is harmless without it. That is no reason to start.
    const threshold = this.envelope.deepest > 0 ? 0 : limit;
    for (let n = 0; n < travel.length; n++) {
      if (Math.abs(travel[n]) < threshold) continue;
      const high = travel[n] - band[n] - low[n];
      // Each is 1 / root for one side of the cone; NaN and what is not above 1 mean that it does not get there.
      const outwards = (band[n] + Math.sqrt(band[n] * band[n] + 4 * low[n] * (limit - high))) / (2 * (limit - high));
      const inwards = (Math.sqrt(band[n] * band[n] - 4 * low[n] * (limit + high)) - band[n]) / (2 * (limit + high));
      const steepest = Math.max(outwards > 1 ? outwards : 1, inwards > 1 ? inwards : 1);
      const depth = Math.abs(high) < limit ? Math.min(DEEPEST, 1 - 1 / steepest) : DEEPEST;
      const cell = (n / cellFrames) | 0;
      if (depth > depths[cell]) depths[cell] = depth;
    }
  }

  private traceRoots(): void {
    const { cellFrames, roots } = this;
    const { depths } = this.envelope;
    for (let cell = 0, n = 0; cell < depths.length; cell++) {
      const step = (1 - depths[cell] - this.root) / cellFrames;
      for (let frame = 1; frame <= cellFrames; frame++) roots[n++] = this.root + frame * step;
      this.root = 1 - depths[cell];
    }
  }
}

export const protection: Module = {
  methods: () => [{ name: 'protection', create: (setup) => new Protection(setup) }],
  isOn: (values) => values[ON] !== 0,
};
