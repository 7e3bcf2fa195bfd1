import type { Block } from '../blocks/block.ts';
import { Equaliser } from '../blocks/equaliser.ts';
import type { Processor, Setup } from '../chain/module.ts';
import { PROFILE_SLOT } from '../parameters/settings.ts';
import { FIT_POINTS } from './bell-fit.ts';
import { BellRow } from './bell-row.ts';
import { Box } from './box.ts';
import { PROFILE, PROFILE_LENGTH, RESPONSE_POINTS } from './profile.ts';

/** A curve is followed within these levels. What a measurement shows further down is noise. */
const LOWEST_DB = -60;
const HIGHEST_DB = 30;

/**
 * A minimum-phase filter with the response that `loudspeakerResponse` gives: the closed box's high-pass, and then, if
 * there is a measured curve, a row of bells for the difference.
 */
export class LoudspeakerFilter implements Processor {
  readonly latencyFrames = 0;
  private readonly box = new Box();
  private readonly highpass: Equaliser;
  private readonly bells: BellRow;
  /** The profile that the bells were designed for. */
  private readonly profile = new Float64Array(PROFILE_LENGTH);
  private readonly responseDb = this.profile.subarray(PROFILE.responseDb, PROFILE.responseDb + RESPONSE_POINTS);

  constructor(setup: Setup) {
    this.highpass = new Equaliser(setup.arena, ['highpass'], setup.rateHz, setup.channels);
    this.bells = new BellRow(setup);
  }

  configure(values: Float64Array): void {
    const { box, highpass, profile } = this;
    if (profile[PROFILE.hasResponse] === 0) this.bells.reset();
    let changed = box.read(values);
    for (let place = 0; place < PROFILE_LENGTH; place++) {
      if (profile[place] !== values[PROFILE_SLOT + place]) changed = true;
      profile[place] = values[PROFILE_SLOT + place];
    }
    if (!changed) return;
    highpass.frequencyHz[0] = box.resonanceHz;
    highpass.q[0] = box.q;
    highpass.design();
    if (profile[PROFILE.hasResponse] === 0) return;
    this.aimAtCurve();
    this.bells.design();
  }

  reset(): void {
    this.highpass.reset();
    this.bells.reset();
  }

  process(block: Block): void {
    this.highpass.processBlock(block, block);
    if (this.profile[PROFILE.hasResponse] > 0) this.bells.process(block);
  }

  private aimAtCurve(): void {
    const { d0, d1 } = this.highpass.cascade;
    const { points, targetDb } = this.bells.fit;
    this.bells.fit.aimAt(this.responseDb);
    for (let point = 0; point < FIT_POINTS; point++) {
      const real = d0 / (points[point] * points[point]) - 1;
      const imaginary = d1 / points[point];
      const boxDb = -10 * Math.log10(real * real + imaginary * imaginary);
      const differenceDb = Math.max(LOWEST_DB, Math.min(HIGHEST_DB, targetDb[point])) - boxDb;
      targetDb[point] = this.profile[PROFILE.hasResponse] * differenceDb;
    }
  }
}
