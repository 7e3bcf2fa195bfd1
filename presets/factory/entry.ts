import { FLAT_PARAMETERS } from '../../dsp/parameters/settings.ts';
import type { ParameterValues } from '../../dsp/parameters/table.ts';
import type { Preset } from '../schema.ts';

/** A factory preset as it is written down: its parameters are those that leave their defaults. */
export interface Entry extends Pick<Preset, 'name' | 'loudspeaker'> {
  readonly id: string;
  readonly parameters: ParameterValues;
  /** Says whether the figures are measured, published or typical. */
  readonly notes: string;
}

export const TYPICAL = 'The figures are typical, not those of any one product.';

/** The start for a preset that uses one module. */
export const LIMITER_ALONE = { ...FLAT_PARAMETERS, 'limiter.on': true };
