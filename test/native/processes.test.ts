import { mkdirSync, readlinkSync, realpathSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { copyBundle } from '../host/bundle.ts';
import { BUNDLE, enginesOf, isAlive, ticksOf } from '../host/system.ts';
import { scratchFolders } from '../support/scratch.ts';
import { differenceDb, expected, music, PATIENTLY, startHost } from './hosts.ts';

const newFolder = scratchFolders();

describe("the engine's process", () => {
  it('runs from any folder, whatever PATH and NODE_OPTIONS say', async () => {
    const folder = join(newFolder(), 'My Plug-ins #1 (100%) Größe 音');
    mkdirSync(folder);
    const env = { PATH: folder, NODE_OPTIONS: '--require=./absent.js', LC_ALL: 'C' };
    const plugin = await (
      await startHost({ bundle: copyBundle(folder), env })
    ).open({ parameters: {} }, { offline: true });
    const sound = music(0.3);
    expect(differenceDb((await plugin.play(sound)).output, expected(sound))).toBeLessThan(-120);
  });

  it("starts in its own folder, also when the host's has been deleted", async () => {
    const cwd = join(newFolder(), 'session');
    mkdirSync(cwd);
    const host = await startHost({ cwd });
    rmdirSync(cwd);
    await host.open();
    const folder = readlinkSync(`/proc/${enginesOf(host)[0]}/cwd`);
    expect(folder).toBe(realpathSync(join(BUNDLE, 'Contents/Resources/runtime')));
  });

  it('is not started by a scan, and ends with its instance alone', async () => {
    const host = await startHost();
    const first = await host.create();
    await first.describe();
    await first.setUp();
    expect(enginesOf(host)).toEqual([]);
    await first.activate();
    const [engine] = enginesOf(host);
    await host.open();
    await first.destroy();
    expect([isAlive(engine), enginesOf(host).length]).toEqual([false, 1]);
  });

  it('sleeps through a deactivation, and stays for another rate', async () => {
    const host = await startHost();
    const plugin = await host.open();
    const engines = enginesOf(host);
    await plugin.activate(false);
    await sleep(1000);
    const before = ticksOf(engines);
    await sleep(5000);
    expect(ticksOf(engines) - before).toBeLessThanOrEqual(1);
    expect([await plugin.setUp({ rate: 44100 }), await plugin.activate()]).toEqual([true, true]);
    expect(enginesOf(host)).toEqual(engines);
  });

  it('ends with a killed host, even if it is frozen', async () => {
    const host = await startHost();
    await host.open();
    await host.open();
    const engines = enginesOf(host);
    expect(engines).toHaveLength(2);
    process.kill(engines[0], 'SIGSTOP');
    process.kill(host.pid, 'SIGKILL');
    await expect.poll(() => engines.filter(isAlive), PATIENTLY).toEqual([]);
  });
});
