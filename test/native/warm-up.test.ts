// What V8 compiles in the engine, on the bundle's own Node.
import { expect, it } from 'vitest';
import { copyBundle } from '../host/bundle.ts';
import { UNDER_WINE } from '../host/system.ts';
import { automation } from '../support/automation.ts';
import { scratchFolders } from '../support/scratch.ts';
import { random, RATE } from '../support/signals.ts';
import { connect, openPage } from './editor.ts';
import { music, PATIENTLY, startHost } from './hosts.ts';

const newFolder = scratchFolders();
const TRACE = "require('node:v8').setFlagsFromString('--trace-wasm-compilation-times --trace-opt');";
const MARK = "require('node:fs').writeSync(1, '<mark>\\n');";

/** With a mark at each end of a warm-up. */
const traced = (script) =>
  `'use strict';${TRACE}${script.replace(/exchange\.warmingUp\[0\]=Number|addon\.trim\(\)/g, `${MARK}$&`)}`;

const compilers = (log) => [...new Set(log.match(/(?<=Compiled function \S+ using )\w+/g))];

it('compiles all of the DSP for speed before the first block, and none of it while it plays or at another rate', async () => {
  const host = await startHost({ bundle: copyBundle(newFolder(), { 'audio.cjs': traced }) });
  const plugin = await host.open(undefined, { offline: true });
  await plugin.play(music(10), { changes: automation(10 * RATE, RATE, random(1)) });
  await plugin.activate(false);
  await plugin.setUp({ rate: 44100 });
  await plugin.activate();

  await expect.poll(() => host.log.match(/<mark>/g), PATIENTLY).toHaveLength(4);
  const [, warmingUp, playing, again] = host.log.split('<mark>');
  expect([warmingUp, playing, again].map(compilers)).toEqual([['TurboFan'], [], []]);
  expect(warmingUp).toMatch(/marking \S+ <JSFunction play /);
  expect(playing).not.toMatch(/marking \S+ <JSFunction play .*MAGLEV/);
});

// The two threads share the compiled module. Under Wine there is no window program to stand in for.
it.skipIf(UNDER_WINE)('compiles it in the same way if the editor has used it first', async () => {
  const { host, plugin, url } = await openPage(newFolder(), { active: false, replaced: { 'audio.cjs': traced } });
  const page = await connect(url);
  page.send({ type: 'frame' });
  await expect.poll(() => page.state.frame, PATIENTLY).toBeDefined();
  await plugin.activate();
  await plugin.play(music(5), { changes: automation(5 * RATE, RATE, random(1)) });
  await plugin.activate(false);
  await plugin.setUp({ rate: 44100 });
  await plugin.activate();

  await expect.poll(() => host.log.match(/<mark>/g), PATIENTLY).toHaveLength(4);
  expect([host.log, host.log.split('<mark>')[2]].map(compilers)).toEqual([['TurboFan'], []]);
});
