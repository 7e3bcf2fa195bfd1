import { expect, test } from 'vitest';
import { PATIENTLY } from '../../native/hosts.ts';
import { DEVICES } from '../../presets/sweep/simulation.ts';
import { peak } from '../../support/analysis.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { record } from './harness.ts';
import { openMeasure } from './loop.ts';

const newFolder = scratchFolders();

test('the level check names a side that would clip and one that is silent, and Stop silences a sweep', async () => {
  const { page, errors, dialog, press, play, look } = await openMeasure(newFolder(), DEVICES.laptop, [0.8, 0]);
  const screen = await play('Play the quiet sweeps');
  expect(screen).toMatch(/Left\s+The loudest sweep would clip.*Right\s+Nothing was heard/s);
  expect(await dialog.getByRole('button', { name: 'Next' }).isDisabled()).toBe(true);
  await look('bad-level');

  await press('Play the quiet sweeps');
  await expect.poll(async () => peak(await record(page, 0)), PATIENTLY).toBeGreaterThan(0.01);
  await press('Stop');
  expect(peak(await record(page, 0.8))).toBe(0);
  expect(errors).toEqual([]);
});
