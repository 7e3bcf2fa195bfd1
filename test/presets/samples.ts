import { readFileSync } from 'node:fs';
import { parsePreset } from '../../presets/format.ts';
import { inRoot } from '../../scripts/build/paths.ts';

export const fixture = (name) => inRoot(`test/fixtures/presets/${name}`);
export const SAMPLE_TEXT = readFileSync(fixture('version-1.json'), 'utf8');
export const SAMPLE = parsePreset(SAMPLE_TEXT);

export const sweep = (lowHz = 20, highHz = 20000, perOctave = 12) =>
  Array.from({ length: Math.floor(perOctave * Math.log2(highHz / lowHz)) + 1 }, (_, n) => lowHz * 2 ** (n / perOctave));

export const butterworthDb = (hz, cutoffHz, order = 2) => -10 * Math.log10(1 + (cutoffHz / hz) ** (2 * order));

/** A measurement's text, with a row for each frequency. */
export const measurementOf = (levelAt, frequencies = sweep()) =>
  frequencies.map((hz) => `${hz.toFixed(2)}\t${levelAt(hz).toFixed(2)}\n`).join('');
