// From what is known of a loudspeaker to the settings of every module.
import type { NumberParameter } from '../dsp/parameters/parameter.ts';
import { findParameter, type ParameterValues } from '../dsp/parameters/table.ts';
import { describeRange, isValid } from '../dsp/parameters/values.ts';
import { RADIANS_PER_DEGREE } from '../dsp/widen/geometry.ts';
import { PresetError } from './error.ts';
import type { Preset } from './schema.ts';

/** A preset made from a measurement or a data sheet, with what was found on the way, as sentences for the user. */
export interface Derived {
  readonly preset: Preset;
  readonly findings: readonly string[];
  readonly warnings: readonly string[];
}

const CUTOFF = findParameter('speaker.cutoff') as NumberParameter;
const MAX_VIRTUAL_DEGREES = 30;

export const formatHz = (hz: number): string => `${Number(hz.toPrecision(3))} Hz`;

/** The user's own cutoff, if it is one that the parameter takes. */
export function checkCutoff(cutoffHz: number): number {
  if (isValid(CUTOFF, cutoffHz)) return cutoffHz;
  throw new PresetError(`The cutoff cannot be ${cutoffHz}: it takes ${describeRange(CUTOFF)}`);
}

/** A cutoff that was found, within the parameter's range, and a warning if it was not. */
export function fitCutoff(foundHz: number): { cutoffHz: number; warnings: string[] } {
  const rounded = Number(foundHz.toPrecision(3));
  const cutoffHz = Math.min(CUTOFF.max, Math.max(CUTOFF.min, rounded));
  const warning = `A cutoff of ${formatHz(foundHz)} is outside ${describeRange(CUTOFF)}: the preset has ${cutoffHz} Hz`;
  return { cutoffHz, warnings: cutoffHz === rounded ? [] : [warning] };
}

/** Adaptive bass finds its own level, so it needs only the cutoff. Protection takes the peaks of the bass extension. */
export const bassFor = (cutoffHz: number): ParameterValues => ({
  'speaker.cutoff': cutoffHz,
  'correction.on': true,
  'protect.on': true,
});

/** Up to the usual stereo triangle, but no more than the default boost limit can reach. */
export function wideningFor(speakerDegrees: number): ParameterValues {
  const reach = Math.asin(Math.min(1, 3 * Math.sin(speakerDegrees * RADIANS_PER_DEGREE))) / RADIANS_PER_DEGREE;
  return {
    'speaker.angle': Math.round(10 * speakerDegrees) / 10,
    'widen.on': speakerDegrees < 0.8 * MAX_VIRTUAL_DEGREES,
    'widen.angle': Math.round(Math.min(MAX_VIRTUAL_DEGREES, reach)),
  };
}

/** The treble module restores what a source lacks, and leaves full-band audio alone. It helps only if that is heard. */
export const trebleFor = (topHz: number): ParameterValues => ({ 'treble.on': topHz >= 10000 });
