import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { packSettings } from '../../dsp/parameters/settings.ts';
import { DEFAULT_PRESET, FACTORY_PRESETS, findFactoryPreset, FLAT_PRESET } from '../../presets/factory.ts';
import { parsePreset, serialisePreset, settingsOf, warningsOf } from '../../presets/format.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { amplitudeAt, db, peak } from '../support/analysis.ts';
import { render } from '../support/render.ts';
import { mix, noise, sine } from '../support/signals.ts';

const loud = (rate) => [1, 2].map((seed) => mix(sine(55, 0.4, 0.7, rate), noise(0.4, 0.2, seed, rate)));

test("default is the table's defaults, and flat changes nothing", () => {
  expect(packSettings(settingsOf(DEFAULT_PRESET))).toEqual(packSettings({}));
  expect(render(loud(48000), settingsOf(FLAT_PRESET).parameters)).toEqual(loud(48000));
});

test('a preset gives the same sound at any rate', () => {
  const levels = (rate) => {
    const sound = [mix(sine(80, 1.5, 0.1, rate), sine(2000, 1.5, 0.05, rate)), sine(80, 1.5, 0.1, rate)];
    const [left] = render(sound, findFactoryPreset('tv').parameters, { rate });
    return [80, 240, 320, 2000].map((hz) => db(amplitudeAt(left.subarray(0.7 * rate, 1.2 * rate), hz, rate)));
  };
  const usual = levels(48000);
  expect(usual[1]).toBeGreaterThan(-50);
  for (const rate of [44100, 96000]) levels(rate).forEach((level, n) => expect(level).toBeCloseTo(usual[n], 0));
});

describe.each(FACTORY_PRESETS)('$id', ({ id, preset }) => {
  test('is valid, is found by id and by name, and says what its figures are', () => {
    expect(parsePreset(serialisePreset(preset))).toEqual(preset);
    expect(warningsOf(preset)).toEqual([]);
    for (const name of [id, preset.name]) expect(findFactoryPreset(name)).toBe(preset);
    expect(preset.notes).toMatch(id === 'flat' ? /unchanged/ : /figures are (measured|published|typical)/);
    expect(preset.parameters['pal.modulation'] !== 'none').toBe(id.includes('carrier'));
  });

  test.skipIf(id === 'flat')('does not clip on sound that does', () => {
    const rate = id.includes('carrier') ? 192000 : 48000;
    const peaks = render(loud(rate), settingsOf(preset).parameters, { rate }).map(peak);
    expect(peak(loud(rate)[0])).toBeGreaterThan(1);
    expect(Math.max(...peaks)).toBeLessThanOrEqual(1);
    expect(Math.min(...peaks)).toBeGreaterThan(0.05);
  });
});

test('the format, the factory presets and the importers need nothing of Node', async () => {
  const entryPoints = ['factory', 'text-form', 'data-sheet', 'import/open'].map((name) => inRoot(`presets/${name}.ts`));
  const bundling = build({ entryPoints, bundle: true, platform: 'browser', write: false, outdir: 'unused' });
  await expect(bundling).resolves.toMatchObject({ errors: [], warnings: [] });
});
