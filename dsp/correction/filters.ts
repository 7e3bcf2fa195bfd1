import { BELL_Q, BellFit } from '../loudspeaker/bell-fit.ts';
import { packSettings, type Settings } from '../parameters/settings.ts';
import { CorrectionCurves } from './curves.ts';

/** A peaking filter of Bristow-Johnson's Audio EQ Cookbook. */
export interface PeakFilter {
  readonly frequencyHz: number;
  readonly q: number;
  readonly gainDb: number;
}

export interface CorrectionFilters {
  /** What always applies. */
  readonly fixed: readonly PeakFilter[];
  /** The bass extension in full. */
  readonly lift: readonly PeakFilter[];
}

function filtersFor(levelsDb: Float64Array, rateHz: number): PeakFilter[] {
  const fit = new BellFit(rateHz);
  fit.aimAt(levelsDb);
  fit.solve();
  return Array.from(fit.gainsDb, (gainDb, bell) => ({
    frequencyHz: (Math.atan(fit.centreOf(bell)) * rateHz) / Math.PI,
    q: BELL_Q,
    gainDb,
  })).filter(({ gainDb }) => gainDb !== 0);
}

/** The very filters that the correction runs at this sample rate, whether or not it is on. */
export function correctionFilters(settings: Settings, rateHz: number): CorrectionFilters {
  const curves = new CorrectionCurves();
  curves.read(packSettings(settings));
  return { fixed: filtersFor(curves.fixedDb, rateHz), lift: filtersFor(curves.liftDb, rateHz) };
}
