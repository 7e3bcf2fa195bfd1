// The part of a preset's correction that does not depend on the signal, as a plain equaliser.
import { MAX_RATE_HZ, MIN_RATE_HZ } from '../../dsp/chain/chain.ts';
import { correctionFilters, type PeakFilter } from '../../dsp/correction/filters.ts';
import { correctionResponse } from '../../dsp/correction/response.ts';
import { PresetError, quote } from '../error.ts';
import { settingsOf, type Preset } from '../format.ts';
import { STEPS_PER_OCTAVE } from '../measurement/grid.ts';

export const USUAL_RATE_HZ = 48000;
const LOWEST_HZ = 10;
/** The smallest gain that a list shows. */
const MIN_FILTER_DB = 0.01;
/** A preset that has only a cutoff gets less than this, just above it. */
const NOTABLE_DB = 1;

export interface FixedPart {
  /** Keeps the highest gain at or under 0 dB. In steps of 0.1 dB. */
  readonly preampDb: number;
  readonly filters: readonly PeakFilter[];
}

/** y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2] */
export type Biquad = readonly [b0: number, b1: number, b2: number, a1: number, a2: number];

export function biquadOf({ frequencyHz, q, gainDb }: PeakFilter, rateHz: number): Biquad {
  const angle = (2 * Math.PI * frequencyHz) / rateHz;
  const [alpha, root] = [Math.sin(angle) / (2 * q), 10 ** (gainDb / 40)];
  const a0 = 1 + alpha / root;
  const middle = (-2 * Math.cos(angle)) / a0;
  return [(1 + alpha * root) / a0, middle, (1 - alpha * root) / a0, middle, (1 - alpha / root) / a0];
}

/** Throws a PresetError if there is nothing to export. */
export function fixedPartOf(preset: Preset, rateHz: number): FixedPart {
  if (!(Number.isInteger(rateHz) && rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ))
    throw new PresetError(`The sample rate cannot be ${quote(rateHz)}: it takes ${MIN_RATE_HZ} to ${MAX_RATE_HZ} Hz`);
  const settings = settingsOf(preset);
  const filters = correctionFilters(settings, rateHz).fixed.filter(({ gainDb }) => Math.abs(gainDb) >= MIN_FILTER_DB);
  const gainAt = correctionResponse(settings, rateHz);
  const gainsDb = Array.from({ length: STEPS_PER_OCTAVE * Math.log2(rateHz / 2 / LOWEST_HZ) }, (_, step) =>
    gainAt(LOWEST_HZ * 2 ** (step / STEPS_PER_OCTAVE))(0),
  );
  const hasCurve = settings.loudspeaker.response ?? settings.loudspeaker.correction;
  if (filters.length === 0 || (!hasCurve && gainsDb.every((db) => Math.abs(db) < NOTABLE_DB))) {
    const cause = hasCurve ? 'its curve is flat, or its Amount is 0' : 'import a measurement or a tuning first';
    throw new PresetError(`The correction of ${quote(preset.name)} has no fixed filters to export: ${cause}`);
  }
  return { preampDb: Math.min(0, Math.floor(-10 * Math.max(...gainsDb)) / 10), filters };
}

/** How the exported filters differ from the whole preset, as sentences for the user. */
export function exportWarnings(preset: Preset): string[] {
  const settings = settingsOf(preset);
  const isOn = (group: string): boolean => settings.parameters[`${group}.on`] === true;
  const extension = correctionFilters(settings, USUAL_RATE_HZ).lift.length > 0;
  const dynamic = Object.entries({
    'bass extension': extension,
    'bass harmonics': isOn('bass'),
    treble: isOn('treble'),
    widening: isOn('widen'),
    protection: isOn('protect'),
    limiter: isOn('limiter'),
  }).flatMap(([name, runs]) => (runs ? [name] : []));
  return [
    ...(isOn('correction') ? [] : ['The correction is off in this preset: these are the filters that it would run']),
    ...(dynamic.length > 0
      ? [`Only the fixed filters are exported, without the preset's ${new Intl.ListFormat('en-GB').format(dynamic)}`]
      : []),
  ];
}
