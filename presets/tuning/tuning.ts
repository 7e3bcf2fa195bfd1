// A tuning as it was published, whatever its format.
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import { counted } from '../error.ts';
import type { Curve } from '../measurement/curve.ts';
import { toGrid } from '../measurement/grid.ts';
import { levelsOf } from '../measurement/import.ts';

/** A filter's gain in dB at a frequency. */
export type Gain = (hz: number) => number;

export interface Tuning {
  /** For the user: "Equalizer APO list, 10 filters". */
  readonly description: string;
  /** For each channel, its filters in series. One stands for both. */
  readonly channels: readonly (readonly Gain[])[];
  /** The part of the channels' mean that only makes headroom. */
  readonly preampDb?: number;
  /** What the file holds that is not in the filters. */
  readonly leftOut: readonly string[];
  /** How the file was read, where it could be read otherwise. */
  readonly assumed?: readonly string[];
}

/** No equaliser has more, and the time to import grows with them. */
export const MAX_FILTERS = 1000;

export function tuningFromCurve(curve: Curve): Tuning {
  const grid = toGrid(levelsOf(curve).map(([hz, db]) => [hz, Math.max(-200, Math.min(200, db))]));
  return {
    description: `column ${curve.column}, ${counted(curve.points.length, 'point')}`,
    channels: [[(hz) => levelAt(grid, hz)]],
    leftOut: [],
  };
}
