import { Equaliser, Shape } from '../blocks/equaliser.as.ts';
import { clamp, prewarp } from '../blocks/maths.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { FIT_POINTS } from './bell-fit.ts';
import { BellRow } from './bell-row.as.ts';
import { Box } from './box.ts';
import { RESPONSE_POINTS } from './points.ts';

/** A curve is followed within these levels. What a measurement shows further down is noise. */
const LOWEST_DB = -60;
const HIGHEST_DB = 30;

/**
 * A minimum-phase filter with the response that `loudspeakerResponse` gives: the closed box's high-pass, and then, if
 * there is a measured curve, a row of bells for the difference.
 */
export class LoudspeakerFilter {
  private readonly rateHz: f64;
  private readonly box: Box = new Box();
  private readonly highpass: Equaliser;
  private readonly bells: BellRow;
  /** What the bells were designed for: the curve, and its share from 0 to 1. */
  private readonly responseDb: Float64Array = new Float64Array(RESPONSE_POINTS);
  private measured: f64 = 0;

  constructor(setup: Setup) {
    this.rateHz = setup.rateHz;
    this.highpass = new Equaliser(1, setup.rateHz, setup.channels);
    this.bells = new BellRow(setup);
  }

  configure(values: Float64Array): void {
    if (this.measured === 0) this.bells.reset();
    let changed = this.box.read(values) || this.measured !== values[SLOT.hasResponse];
    this.measured = values[SLOT.hasResponse];
    for (let point = 0; point < RESPONSE_POINTS; point++) {
      if (this.responseDb[point] !== values[SLOT.responseDb + point]) changed = true;
      this.responseDb[point] = values[SLOT.responseDb + point];
    }
    if (!changed) return;
    this.highpass.setBand(0, Shape.Highpass, this.box.resonanceHz, 0, this.box.q);
    if (this.measured === 0) return;
    this.aimAtCurve();
    this.bells.design();
  }

  reset(): void {
    this.highpass.reset();
    this.bells.reset();
  }

  process(block: Block): void {
    this.highpass.processBlock(block, block);
    if (this.measured > 0) this.bells.process(block, block);
  }

  private aimAtCurve(): void {
    const fit = this.bells.fit;
    const resonance = prewarp(this.box.resonanceHz, this.rateHz);
    fit.aimAt(this.responseDb);
    for (let point = 0; point < FIT_POINTS; point++) {
      const boxDb = this.box.levelDb(resonance / fit.points[point]);
      fit.targetDb[point] = this.measured * (clamp(fit.targetDb[point], LOWEST_DB, HIGHEST_DB) - boxDb);
    }
  }
}
