import { printable } from '../error.ts';
import type { Preset } from '../schema.ts';
import { biquadOf, fixedPartOf, USUAL_RATE_HZ } from './fixed-part.ts';

/** The fixed part of the correction as an Equalizer APO list, with each filter's coefficients in a comment. */
export function toEqualizerApo(preset: Preset, rateHz: number = USUAL_RATE_HZ): string {
  const { preampDb, filters } = fixedPartOf(preset, rateHz);
  const lines = [
    `# Bantam's correction for ${printable(preset.name)}, designed at ${rateHz} Hz`,
    `Preamp: ${preampDb.toFixed(1)} dB`,
    // Equalizer APO would read a frequency with three decimals as thousands.
    ...filters.map(
      ({ frequencyHz, gainDb, q }, at) =>
        `Filter ${at + 1}: ON PK Fc ${frequencyHz.toFixed(2)} Hz Gain ${gainDb.toFixed(2)} dB Q ${q.toFixed(2)}`,
    ),
    '',
    `# The same filters as biquads at ${rateHz} Hz, without the preamp`,
    '# y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2]',
    '# number, b0, b1, b2, a1, a2',
    ...filters.map((filter, at) => `# ${[at + 1, ...biquadOf(filter, rateHz)].join(', ')}`),
  ];
  return `${lines.join('\n')}\n`;
}
