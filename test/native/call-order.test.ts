import { expect, it } from 'vitest';
import { differenceDb, expected, music, startHost } from './hosts.ts';

/** Others can be tried with BANTAM_SEED. */
const seed = Number(process.env.BANTAM_SEED ?? 1);

it(`plays on as before after calls in random order from two threads, with seed ${seed}`, async () => {
  const plugin = await (await startHost()).open();
  expect(await plugin.ask('shuffle', { seed, count: 400 })).toBeGreaterThan(10);

  await plugin.activate(false);
  expect(await plugin.setState({ parameters: {} })).toBe(true);
  expect([await plugin.setUp({ offline: true }), await plugin.activate()]).toEqual([true, true]);
  const sound = music(0.3);
  expect(differenceDb((await plugin.play(sound)).output, expected(sound))).toBeLessThan(-120);
});

it('takes a repeated activation or deactivation, but not one before the first activation', async () => {
  const plugin = await (await startHost()).create();
  await plugin.setUp();
  const results = [];
  for (const active of [false, true, true, false, false]) results.push(await plugin.activate(active));
  expect(results).toEqual([false, true, true, true, true]);
});
