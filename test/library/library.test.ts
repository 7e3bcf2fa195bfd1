// The built package, used as docs/library.md says, from a project of its own.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { render } from '../../dsp/index.ts';
import { DEFAULT_PRESET, settingsOf } from '../../presets/index.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { butterworthDb, sweep, workbookOf } from '../presets/samples.ts';
import { peak } from '../support/analysis.ts';
import { launchBrowser } from '../support/browser.ts';
import { scratchFolders } from '../support/scratch.ts';
import { concat, minus, mix, noise, RATE, sine } from '../support/signals.ts';

const project = scratchFolders()();
for (const part of ['package.json', 'dist/lib', 'dist/types'])
  cpSync(inRoot(part), join(project, 'node_modules/bantam', part), { recursive: true });
cpSync(inRoot('dist/lib'), join(project, 'lib'), { recursive: true });
const manual = readFileSync(inRoot('docs/library.md'), 'utf8');
for (const [, name, code] of manual.matchAll(/```js\n\/\/ (\S+)\n(.*?)```/gs)) writeFileSync(join(project, name), code);

/** The project's own Node, and the system's where there is one, which is often older. */
const nodes = [process.execPath, '/usr/bin/node'].filter(
  (node) => existsSync(node) && parseInt(String(execFileSync(node, ['-p', 'process.versions.node']))) >= 20,
);

test.each(nodes)("the manual's example runs on %s", (node) => {
  const printed = String(execFileSync(node, ['master.mjs'], { cwd: project }));
  expect(printed).toMatch(/^-\d+\.\d LUFS, -1\.0 dBTP\n$/);
});

test.each(nodes)("the manual's import and export run on %s", (node) => {
  const response = Float64Array.from(sweep(), (hz) => butterworthDb(hz, 400) + 8 / (1 + Math.log2(hz / 3000) ** 2));
  const rows = [['Hz', 'dB'], ...sweep().map((hz, row) => [hz, response[row]])];
  writeFileSync(join(project, 'laptop.xlsx'), workbookOf({ Laptop: rows }));
  const printed = String(execFileSync(node, ['correct.mjs'], { cwd: project }));
  expect(printed).toMatch(/^Cutoff: (38|39|40)\d Hz.*\n[^]*^Filter \d+: ON PK Fc 3\d{3}\.\d\d Hz Gain -/m);
});

test('the exports are the promised ones, and the manual names each', () => {
  const script =
    "console.log([...Object.keys(await import('bantam')), ...Object.keys(await import('bantam/presets'))].join(' '))";
  const names = String(execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: project })).trim();
  expect(names).toBe(
    'Bantam LoudnessMeter PARAMETERS TruePeakMeter loudspeakerResponse render ' +
      'DEFAULT_PRESET FACTORY_PRESETS FLAT_PRESET PresetError findFactoryPreset importFile parsePreset serialisePreset settingsOf toEqualizerApo toImpulseResponse warningsOf withParameters',
  );
  for (const name of names.split(' ')) expect(manual).toMatch(new RegExp(`\`(new )?${name}\\b`));
});

test('the types stand on their own, and catch a mistake', () => {
  const program = `import { Bantam, type Settings } from 'bantam';
    import { DEFAULT_PRESET, settingsOf } from 'bantam/presets';
    const settings: Settings = settingsOf(DEFAULT_PRESET);
    const frames: number = new Bantam({ rateHz: 48000, channels: 2 }, settings).latencyFrames;
    // @ts-expect-error
    new Bantam(frames);
    // @ts-expect-error
    settingsOf('default');`;
  writeFileSync(join(project, 'typed.mts'), program);
  const flags = '--strict --noEmit --module nodenext --lib es2022 typed.mts'.split(' ');
  const { stdout, status } = spawnSync(process.execPath, [inRoot('node_modules/typescript/bin/tsc'), ...flags], {
    cwd: project,
  });
  expect([String(stdout), status]).toEqual(['', 0]);
});

test("the manual's AudioWorklet gives in Chromium what Node gives, tail included", async () => {
  const input = mix(sine(70, 0.5, 0.4), noise(0.5, 0.05)).map(Math.fround);
  const server = createServer(({ url }, response) => {
    const script = url.endsWith('.js');
    response.setHeader('Content-Type', script ? 'text/javascript' : 'text/html');
    response.end(script ? readFileSync(join(project, url)) : '<!doctype html>');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    const played = await page.evaluate(
      async ([samples, sampleRate]) => {
        const context = new OfflineAudioContext(2, sampleRate, sampleRate);
        const buffer = new AudioBuffer({ length: samples.length, sampleRate });
        buffer.copyToChannel(Float32Array.from(samples), 0);
        const source = new AudioBufferSourceNode(context, { buffer });
        await (await import('/page.js')).playThroughBantam(context, source);
        source.start();
        return [...(await context.startRendering()).getChannelData(1)];
      },
      [[...input], RATE],
    );
    const padded = concat(input, new Float64Array(0.4 * RATE));
    const [, expected] = render([padded, padded], RATE, settingsOf(DEFAULT_PRESET));
    expect(peak(expected)).toBeGreaterThan(0.1);
    expect(peak(minus(expected, played.slice(0.1 * RATE)))).toBeLessThan(1e-5);
  } finally {
    await browser.close();
    server.close();
  }
});
