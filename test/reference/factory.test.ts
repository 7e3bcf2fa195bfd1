// A change to the sound of a factory preset must be meant. `UPDATE=1 npx vitest run test/reference/factory` accepts it.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FACTORY_PRESETS } from '../../presets/factory.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { largestChangeDb, levelsOf, toLines } from './levels.ts';

const FILE = inRoot('test/fixtures/reference/factory.json');

if (process.env.UPDATE) {
  const levels = FACTORY_PRESETS.map(({ id, preset }) => [id, toLines(levelsOf(preset))]);
  writeFileSync(FILE, `${JSON.stringify(Object.fromEntries(levels), null, 2)}\n`);
}
const expected = JSON.parse(readFileSync(FILE, 'utf8'));

test.each(FACTORY_PRESETS)('$id sounds as it did', ({ id, preset }) => {
  expect(largestChangeDb(levelsOf(preset), expected[id])).toBeLessThan(0.05);
});
