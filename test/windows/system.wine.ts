import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { WINDOWS_BUILD } from '../../scripts/windows/wine.ts';
import { BUNDLE, enginesOf, hostPath } from '../host/system.ts';
import { music, PATIENTLY, SMALL_DRIVER, startHost } from '../native/hosts.ts';

const MODULE = join(BUNDLE, 'Contents/x86_64-win/Bantam.vst3');
const OF_WINDOWS = ['advapi32', 'avrt', 'gdi32', 'kernel32', 'msvcrt', 'shell32', 'user32'].map(
  (name) => `${name}.dll`,
);

const headersOf = (file) =>
  execFileSync('x86_64-w64-mingw32-objdump', ['-p', file], { encoding: 'utf8', maxBuffer: 2 ** 28 });
const foreignImports = (file) =>
  headersOf(file)
    .match(/(?<=DLL Name: )\S+/g)
    .filter((name) => !OF_WINDOWS.includes(name.toLowerCase()));

describe('on Windows', () => {
  it("the module exports only its entry points, and nothing needs a library of MinGW's", () => {
    expect(headersOf(MODULE).match(/(?<=^\t\[ *\d+\] )\w+$/gm)).toEqual(['ExitDll', 'GetPluginFactory', 'InitDll']);
    const files = [MODULE, join(WINDOWS_BUILD, 'bantam.exe'), join(BUNDLE, 'Contents/Resources/runtime/bridge.node')];
    expect(files.map(foreignImports)).toEqual([[], [], ['node.exe']]);
  });

  it("the audio worker joins MMCSS's Pro Audio task only for live blocks", async () => {
    const host = await startHost({ env: { WINEDEBUG: '-all,+avrt' } });
    const plugin = await host.open();
    const calls = () => host.log.match(/AvSetMmThreadCharacteristicsW \(L"Pro Audio"|AvRevert/g) ?? [];
    await plugin.play(music(0.01), { offline: true });
    expect(calls()).toEqual([]);
    await plugin.play(music(0.01));
    await expect.poll(calls, PATIENTLY).toEqual([expect.stringMatching('AvSet')]);
    await plugin.play(music(0.01), { offline: true });
    await expect.poll(calls, PATIENTLY).toEqual([expect.stringMatching('AvSet'), 'AvRevert']);
  });

  it('a preset far larger than a pipe reaches the engine', async () => {
    const host = await startHost();
    const plugin = await host.open({ parameters: {}, preset: { ...SMALL_DRIVER, later: 'ö'.repeat(500_000) } });
    expect((await plugin.play(music(0.01), { offline: true })).failures).toBe(0);
    expect(host.log).not.toMatch('unreadable');
  });

  it('the module can be unloaded with its window open, and loaded again', async () => {
    const host = await startHost();
    for (let round = 0; round < 2; round++) {
      await (await host.open()).openView({ onScreen: false });
      expect(enginesOf(host)).toHaveLength(1);
      await host.ask('load', { bundle: hostPath(BUNDLE) });
      await expect.poll(() => enginesOf(host), PATIENTLY).toEqual([]);
    }
  });
});
