import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { HIGHEST_FREQUENCY } from '../blocks/cascade.ts';
import { FAULT_AMPLITUDE, FAULT_SECONDS } from '../blocks/fault.ts';
import { Ramp } from '../blocks/ramp.ts';
import type { Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import type { Handle } from '../kernels/address.ts';
import type { Arena, Doubles } from '../kernels/arena.ts';
import { BellRow } from '../loudspeaker/bell-row.ts';
import { Box } from '../loudspeaker/box.ts';
import { slotOf } from '../parameters/table.ts';

const CEILING = slotOf('limiter.ceiling');
const TRAVEL_LIMIT = slotOf('protect.limit');
const OUTPUT_GAIN = slotOf('output.gain');

/** The lift may fill this much of the cone's travel. The rest is for peaks that come faster than it backs off. */
const TRAVEL_MARGIN = 0.8;
/** It has no look-ahead. A brief peak hardly moves it, and is left to protection and the limiter's bass band. */
const ATTACK_SECONDS = 0.025;
/** It stands still for this long after a peak that leaves under 0.1 dB to spare, so that it cannot modulate a held chord. */
const HOLD_SECONDS = 0.12;
const SPARE = 1.012;
/** From one beat to the next it returns by under 1 dB, so that it does not pump. Once the peaks have ended, it is faster. */
const BEAT_SECONDS = 1;
const SLOW_RELEASE_DB_PER_SECOND = 1.6;
const RELEASE_DB_PER_SECOND = 5;

/** Adds as much of the bass lift as the headroom and the cone's travel leave room for. */
export class Extension {
  readonly bells: BellRow;
  /** The full lift's largest gain. */
  peakDb = NaN;
  private readonly arena: Arena;
  private readonly readouts: Float64Array;
  private readonly quantumSeconds: number;
  private readonly rateHz: number;
  private readonly box = new Box();
  private readonly fitter: Handle<'LiftFitter'>;
  private readonly settings: Doubles;
  /** The share of the lift that fits in this quantum, and the signal's peak. */
  private readonly results: Doubles;
  /** What the full lift adds to the signal. */
  private readonly lift: Block;
  private readonly share: Ramp;
  /** Since a peak last came near a limit. */
  private calmSeconds = NaN;
  private faultSeconds = NaN;

  constructor(setup: Setup) {
    const { arena, channels, quantumFrames } = setup;
    this.bells = new BellRow(setup);
    this.arena = arena;
    this.readouts = setup.readouts;
    this.quantumSeconds = quantumFrames / setup.rateHz;
    this.rateHz = setup.rateHz;
    this.fitter = arena.kernels.createLiftFitter();
    this.settings = arena.doubles(4);
    this.results = arena.doubles(2);
    this.lift = arena.block(channels, quantumFrames);
    this.share = new Ramp(arena);
  }

  configure(values: Float64Array): void {
    const { box, settings } = this;
    box.read(values);
    const outputGain = Math.exp(values[OUTPUT_GAIN] * NEPERS_PER_DB);
    settings[0] = Math.exp(values[CEILING] * NEPERS_PER_DB) / outputGain;
    settings[1] = (TRAVEL_MARGIN * values[TRAVEL_LIMIT]) / 100 / box.fullScaleExcursion / outputGain;
    settings[2] = Math.tan(Math.PI * Math.min(box.resonanceHz / this.rateHz, HIGHEST_FREQUENCY));
    settings[3] = box.q;
    this.arena.kernels.configureLiftFitter(this.fitter, settings.byteOffset);
  }

  reset(): void {
    this.bells.reset();
    this.arena.kernels.resetLiftFitter(this.fitter);
    this.share.target = 1;
    this.share.reset();
    this.calmSeconds = this.faultSeconds = 0;
  }

  process(block: Block): void {
    const { lift, share, arena } = this;
    arena.copyBlock(block, lift);
    this.bells.process(lift);
    const last = block.length - 1;
    arena.kernels.fitLift(
      this.fitter,
      block[0].byteOffset,
      block[last].byteOffset,
      lift[0].byteOffset,
      lift[last].byteOffset,
      lift[0].length,
      this.results.byteOffset,
    );
    this.followShare();
    share.advance();
    for (let channel = 0; channel < block.length; channel++) share.add(lift[channel], block[channel]);
  }

  private followShare(): void {
    const { share, quantumSeconds, readouts } = this;
    const faulty = Number(this.results[1] > FAULT_AMPLITUDE);
    this.faultSeconds = Math.max(faulty * FAULT_SECONDS, this.faultSeconds - quantumSeconds);
    const fitting = Math.max(0, this.results[0], Number(this.faultSeconds > 0));
    // The gain is 1 + share * added where the lift is largest.
    const added = Math.max(1e-3, Math.exp(this.peakDb * NEPERS_PER_DB) - 1);
    const gain = 1 + share.target * added;
    const tight = Number(fitting < 1) * Number(1 + fitting * added < SPARE * gain);
    const calm = (this.calmSeconds = (1 - tight) * Math.min(2 * BEAT_SECONDS, this.calmSeconds + quantumSeconds));
    const releaseDb = Math.max(
      Number(calm > HOLD_SECONDS) * SLOW_RELEASE_DB_PER_SECOND,
      Number(calm > BEAT_SECONDS) * RELEASE_DB_PER_SECOND,
    );
    const fall = (Math.max(0, share.target - fitting) * quantumSeconds) / ATTACK_SECONDS;
    const rise = (releaseDb * NEPERS_PER_DB * quantumSeconds * gain) / added;
    share.target = Math.max(1e-9, Math.min(1, share.target - fall + rise));
    readouts[READOUT.extensionShare] = share.target;
    readouts[READOUT.extensionDb] = Math.log(gain) / NEPERS_PER_DB;
  }
}
