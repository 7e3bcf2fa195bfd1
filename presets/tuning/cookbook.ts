// The gains of second-order filters, from their analogue prototypes.
import type { Gain } from './tuning.ts';

/** A list of filters names no sample rate. This is the usual one, and others differ only in the top octave. */
export const ASSUMED_RATE_HZ = 48000;

/** The coefficients of 1, s and s², with s = j at the filter's frequency. */
export type Polynomial = readonly [number, number, number];
export type Section = readonly [numerator: Polynomial, denominator: Polynomial];

export type Shape = 'peak' | 'lowShelf' | 'highShelf' | 'lowpass' | 'highpass' | 'bandpass' | 'notch';

/** The bilinear transform's frequency. */
export const warp = (hz: number): number => Math.tan(Math.PI * Math.min(hz / ASSUMED_RATE_HZ, 0.4999));

const powerAt = ([c0, c1, c2]: Polynomial, ratio: number): number => (c0 - c2 * ratio * ratio) ** 2 + (c1 * ratio) ** 2;

/** Sections in series. `axis` gives the frequency that they see. */
export const gainOf =
  (sections: readonly Section[], frequencyHz: number, axis = warp): Gain =>
  (hz) => {
    const ratio = axis(hz) / axis(frequencyHz);
    const power = sections.reduce((all, [over, under]) => (all * powerAt(over, ratio)) / powerAt(under, ratio), 1);
    return 10 * Math.log10(Math.max(power, 1e-20));
  };

/** The same section with its frequency axis turned over: a low-pass becomes a high-pass. */
export const mirrored = ([[n0, n1, n2], [d0, d1, d2]]: Section): Section => [
  [n2, n1, n0],
  [d2, d1, d0],
];

/** Bristow-Johnson's Audio EQ Cookbook. */
export function cookbookSection(shape: Shape, q: number, gainDb = 0): Section {
  const a = 10 ** (gainDb / 40);
  const width = Math.sqrt(a) / q;
  const poles: Polynomial = [1, 1 / q, 1];
  switch (shape) {
    case 'peak':
      return [
        [1, a / q, 1],
        [1, 1 / a / q, 1],
      ];
    case 'lowShelf':
      return [
        [a * a, a * width, a],
        [1, width, a],
      ];
    case 'highShelf':
      return mirrored(cookbookSection('lowShelf', q, gainDb));
    case 'lowpass':
      return [[1, 0, 0], poles];
    case 'highpass':
      return [[0, 0, 1], poles];
    case 'bandpass':
      return [[0, 1 / q, 0], poles];
    case 'notch':
      return [[1, 0, 1], poles];
  }
}
