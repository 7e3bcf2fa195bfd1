// Presets of format version 2 must sound as they did. Once that format is released, never write these levels again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toPreset } from '../../presets/format.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { largestChangeDb, levelsOf } from './levels.ts';

const stored = JSON.parse(readFileSync(inRoot('test/fixtures/reference/version-2.json'), 'utf8'));

test.each(stored)('$preset.name, in format version 2', ({ preset, levels }) => {
  expect(preset.version).toBe(2);
  expect(largestChangeDb(levelsOf(toPreset(preset)), levels)).toBeLessThan(0.05);
});
