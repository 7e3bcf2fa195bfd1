import { faultSecondsLeft } from '../blocks/fault.as.ts';
import { clamp, dbToGain, gainToDb, NEPERS_PER_DB, prewarp } from '../blocks/maths.ts';
import { Ramp } from '../blocks/ramp.as.ts';
import { Setup } from '../chain/processor.as.ts';
import * as READOUT from '../chain/readouts.generated.ts';
import { Block } from '../kernels/arrays.as.ts';
import { subtract } from '../kernels/doubles.as.ts';
import { BellRow } from '../loudspeaker/bell-row.as.ts';
import { Box } from '../loudspeaker/box.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { LiftFitter } from './lift-fitter.as.ts';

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
const RELEASE_DB_PER_SECOND: f64 = 5;

/** Adds as much of the bass lift as the headroom and the cone's travel leave room for. */
export class Extension {
  private readonly setup: Setup;
  private readonly bells: BellRow;
  private readonly box: Box = new Box();
  private readonly fitter: LiftFitter = new LiftFitter();
  /** What the full lift adds to the signal. */
  private readonly lift: Block;
  private readonly share: Ramp = new Ramp();
  /** Where the lift is largest, the gain is 1 + share * added. */
  private added: f64 = 0;
  /** Since a peak last came near a limit. */
  private calmSeconds: f64 = 0;
  private faultSeconds: f64 = 0;

  constructor(setup: Setup) {
    this.setup = setup;
    this.bells = new BellRow(setup);
    this.lift = setup.createBlock();
  }

  /** `liftDb` is the full lift, at the profile's frequencies. */
  configure(values: Float64Array, liftDb: Float64Array): void {
    const box = this.box;
    if (this.bells.fit.aimAt(liftDb)) this.bells.design();
    let peakDb = 0.0;
    for (let point = 0; point < liftDb.length; point++) peakDb = max(peakDb, liftDb[point]);
    this.added = Math.max(1e-3, dbToGain(peakDb) - 1);
    box.read(values);
    const outputGain = dbToGain(values[SLOT.outputGain]);
    this.fitter.maxPeak = dbToGain(values[SLOT.limiterCeiling]) / outputGain;
    this.fitter.maxTravel = (TRAVEL_MARGIN * values[SLOT.protectLimit]) / 100 / box.fullScaleExcursion / outputGain;
    this.fitter.tune(prewarp(box.resonanceHz, this.setup.rateHz), box.q);
  }

  reset(): void {
    this.bells.reset();
    this.fitter.reset();
    this.share.target = 1;
    this.share.reset();
    this.calmSeconds = this.faultSeconds = 0;
  }

  process(block: Block): void {
    const lift = this.lift;
    this.bells.process(block, lift);
    for (let channel = 0; channel < block.length; channel++) subtract(block[channel], lift[channel]);
    this.followShare(this.fitter.process(block, lift));
    this.share.advance();
    for (let channel = 0; channel < block.length; channel++) this.share.add(lift[channel], block[channel]);
  }

  private followShare(fits: f64): void {
    const share = this.share;
    const added = this.added;
    const seconds = this.setup.quantumSeconds;
    this.faultSeconds = faultSecondsLeft(this.faultSeconds, this.fitter.peak, seconds);
    const fitting = this.faultSeconds > 0 ? 1.0 : Math.max(0, fits);
    const gain = 1 + share.target * added;
    const tight = fitting < 1 && 1 + fitting * added < SPARE * gain;
    const calm = (this.calmSeconds = tight ? 0 : Math.min(2 * BEAT_SECONDS, this.calmSeconds + seconds));
    const releaseDb =
      calm > BEAT_SECONDS ? RELEASE_DB_PER_SECOND : calm > HOLD_SECONDS ? SLOW_RELEASE_DB_PER_SECOND : 0;
    const fall = (Math.max(0, share.target - fitting) * seconds) / ATTACK_SECONDS;
    const rise = (releaseDb * NEPERS_PER_DB * seconds * gain) / added;
    share.target = clamp(share.target - fall + rise, 1e-9, 1);
    this.setup.readouts[READOUT.extensionShare] = share.target;
    this.setup.readouts[READOUT.extensionDb] = gainToDb(gain);
  }
}
