import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readdirSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { BUNDLE, enginesOf, procFile, statOf } from '../host/system.ts';
import { scratchFolders } from '../support/scratch.ts';
import { music, PATIENTLY, startHost, threadsOf } from './hosts.ts';

const newFolder = scratchFolders();
const filesOf = (pid) => readdirSync(`/proc/${pid}/fd`).map((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`));
const prioritiesOf = (pid) =>
  threadsOf(pid)
    .map((thread) => Number(statOf(thread)[37]))
    .filter(Boolean);

describe('on Linux', () => {
  it('the module exports only its entry points, and needs only the C library', () => {
    const read = (option) =>
      execFileSync('objdump', [option, join(BUNDLE, 'Contents/x86_64-linux/Bantam.so')], { encoding: 'utf8' });
    const exported = read('-T').match(/(?<=^[0-9a-f]{16} (?!.*\*UND\*).* )\S+$/gm);
    expect(exported.sort()).toEqual(['GetPluginFactory', 'ModuleEntry', 'ModuleExit']);
    expect(
      read('-p')
        .match(/(?<=NEEDED +)\S+/g)
        .filter((name) => !/^(lib[cm]\.so|ld-linux|lib[at]san)/.test(name)),
    ).toEqual([]);
  });

  it("the engine inherits none of the host's descriptors, and leaves none behind", async () => {
    const file = join(newFolder(), 'session');
    const descriptor = openSync(file, 'w');
    const host = await startHost({ stdio: Array(40).fill(descriptor) });
    closeSync(descriptor);
    const before = filesOf(host.pid);
    const plugin = await host.open();
    expect(before).toContain(file);
    expect(filesOf(enginesOf(host)[0]).filter((name) => before.includes(name))).toEqual([]);
    await plugin.destroy();
    expect(filesOf(host.pid)).toEqual(before);
  });

  it('an idle engine sleeps', async () => {
    const host = await startHost();
    await (await host.open()).play(music(0.1));
    const threads = threadsOf(enginesOf(host)[0]);
    const switches = () => threads.map((thread) => procFile(thread, 'status').match(/ctxt_switches.*/g)).join();
    const sleeps = async () => {
      const before = switches();
      await sleep(500);
      return switches() === before;
    };
    await expect.poll(sleeps, PATIENTLY).toBe(true);
  });

  it("the audio worker takes the audio thread's priority only for live blocks", async ({ skip }) => {
    const host = await startHost();
    const plugin = await host.open();
    const [engine] = enginesOf(host);
    expect(prioritiesOf(engine)).toEqual([]);
    const { prioritised } = await plugin.play(music(0.01), { priority: 7 });
    skip(!prioritised, 'this system allows no real-time priority');
    await expect.poll(() => prioritiesOf(engine), PATIENTLY).toEqual([7]);
    await plugin.play(music(0.01), { priority: 7, offline: true });
    expect(prioritiesOf(engine)).toEqual([]);
  });
});
