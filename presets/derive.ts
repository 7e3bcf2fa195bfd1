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
/** Drivers that give up this high are so small that ordinary bass drives them to their limit. */
const TINY_DRIVER_HZ = 500;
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

/** At equal power, harmonics sound the louder the higher they lie: so a higher cutoff gets 3 dB less for each octave. */
export function bassFor(cutoffHz: number): ParameterValues {
  const gainDb = Math.round(Math.min(0, Math.max(-10, -3 * Math.log2(cutoffHz / 100)))) || 0;
  const common = { 'speaker.cutoff': cutoffHz, 'bass.gain': gainDb, 'protect.on': cutoffHz >= TINY_DRIVER_HZ };
  if (cutoffHz >= TINY_DRIVER_HZ) return { ...common, 'bass.decay': 12, 'bass.lowest': 40, 'bass.slope': '36' };
  return cutoffHz < 150 ? { ...common, 'bass.keep': 40 } : common;
}

/** Up to the usual stereo triangle, but no more than the default boost limit can reach. */
export function wideningFor(speakerDegrees: number): ParameterValues {
  const reach = Math.asin(Math.min(1, 3 * Math.sin(speakerDegrees * RADIANS_PER_DEGREE))) / RADIANS_PER_DEGREE;
  return {
    'speaker.angle': Math.round(10 * speakerDegrees) / 10,
    'widen.on': speakerDegrees < 0.8 * MAX_VIRTUAL_DEGREES,
    'widen.angle': Math.round(Math.min(MAX_VIRTUAL_DEGREES, reach)),
  };
}

/** The treble module restores what a source lacks, and leaves full-band sound alone. It helps only if that is heard. */
export const trebleFor = (topHz: number): ParameterValues => ({ 'treble.on': topHz >= 10000 });
