import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { Cascade } from '../blocks/cascade.ts';
import { Equaliser } from '../blocks/equaliser.ts';
import type { Processor, Setup } from '../chain/module.ts';
import { PROFILE_SLOT } from '../parameters/settings.ts';
import { BELL_COUNT, BELL_Q, BellFit, FIT_POINTS, POINT_RATIOS } from './bell-fit.ts';
import { Box } from './box.ts';
import { PROFILE, PROFILE_LENGTH, RESPONSE_HZ, RESPONSE_POINTS } from './profile.ts';

/** A curve is followed within these levels. What a measurement shows further down is noise. */
const LOWEST_DB = -60;
const HIGHEST_DB = 30;

/**
 * A minimum-phase filter with the response that `loudspeakerResponse` gives: the closed box's high-pass, and then, if
 * there is a measured curve, a row of bells for the difference.
 */
export class LoudspeakerFilter implements Processor {
  readonly latencyFrames = 0;
  private readonly rateHz: number;
  private readonly box = new Box();
  private readonly highpass: Equaliser;
  private readonly bells: Cascade;
  private readonly fit = new BellFit();
  /** The profile that the bells were designed for. */
  private readonly profile = new Float64Array(PROFILE_LENGTH);

  constructor({ arena, rateHz, channels }: Setup) {
    this.rateHz = rateHz;
    this.highpass = new Equaliser(arena, ['highpass'], rateHz, channels);
    this.bells = new Cascade(arena, BELL_COUNT, channels);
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
    this.fit.solve();
    this.designBells();
  }

  reset(): void {
    this.highpass.reset();
    this.bells.reset();
  }

  process(block: Block): void {
    this.highpass.processBlock(block, block);
    if (this.profile[PROFILE.hasResponse] > 0) this.bells.processBlock(block, block);
  }

  private aimAtCurve(): void {
    const { profile, highpass, rateHz } = this;
    const lowest = Math.tan((Math.PI * RESPONSE_HZ[0]) / rateHz);
    for (let point = 0; point < FIT_POINTS; point++) {
      const warped = lowest * POINT_RATIOS[point];
      const hz = (Math.atan(warped) * rateHz) / Math.PI;
      const place = Math.max(0, Math.min(RESPONSE_POINTS - 1.000001, 6 * Math.log2(hz / RESPONSE_HZ[0])));
      const below = PROFILE.responseDb + (place | 0);
      const levelDb = profile[below] + (place % 1) * (profile[below + 1] - profile[below]);
      const real = highpass.cascade.d0 / (warped * warped) - 1;
      const imaginary = highpass.cascade.d1 / warped;
      const boxDb = -10 * Math.log10(real * real + imaginary * imaginary);
      const differenceDb = Math.max(LOWEST_DB, Math.min(HIGHEST_DB, levelDb)) - boxDb;
      this.fit.targetDb[point] = profile[PROFILE.hasResponse] * differenceDb;
    }
  }

  private designBells(): void {
    const { bells } = this;
    const lowest = Math.tan((Math.PI * RESPONSE_HZ[0]) / this.rateHz);
    for (let bell = 0; bell < BELL_COUNT; bell++) {
      const centre = lowest * POINT_RATIOS[2 * bell];
      const root = Math.exp((this.fit.gainsDb[bell] * NEPERS_PER_DB) / 2);
      bells.n2 = 1;
      bells.n1 = (centre * root) / BELL_Q;
      bells.d1 = centre / root / BELL_Q;
      bells.n0 = bells.d0 = centre * centre;
      bells.commit(bell);
    }
  }
}
