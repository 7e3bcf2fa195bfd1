// The way from the editor's page to the host and back, with a socket in place of the page.
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { slotOf } from '../../dsp/parameters/table.ts';
import { settingsOf, toPreset } from '../../presets/format.ts';
import { normalised } from '../host/host.ts';
import { childrenOf, enginesOf } from '../host/system.ts';
import { scratchFolders } from '../support/scratch.ts';
import { connect, openPage } from './editor.ts';
import { collectEvents, differenceDb, expected, music, PATIENTLY, SMALL_DRIVER } from './hosts.ts';

const newFolder = scratchFolders();

const gesture = (id, value) => [
  { type: 'begin', id },
  { type: 'perform', id, value },
  { type: 'end', id },
];

describe('an open editor', () => {
  it('gives the host gestures on its UI thread, and the latency that follows, while inactive', async () => {
    const { plugin, url } = await openPage(newFolder(), { active: false });
    const page = await connect(url);
    expect(page.state.status.active).toBe(false);
    page.send(...gesture('latency', 1));
    const events = await collectEvents(plugin, 'end', 'restart');
    expect(events.filter(({ type }) => type !== 'restart')).toEqual([
      { type: 'begin', id: 'latency', onUiThread: true },
      { type: 'edit', id: 'latency', value: 1, onUiThread: true },
      { type: 'end', id: 'latency', onUiThread: true },
    ]);
    expect((await plugin.describe()).latency).toBe(288);
  });

  it('follows automation and restored state, and puts its preset into the state and the sound', async () => {
    const { plugin, url } = await openPage(newFolder());
    const page = await connect(url);
    await plugin.play(music(0.01), { changes: [[5, 'output.gain', -6]] });
    await expect.poll(() => page.state.values[slotOf('output.gain')], PATIENTLY).toBe(-6);
    const settings = settingsOf(SMALL_DRIVER);
    await plugin.setState({
      parameters: settings.parameters,
      preset: { version: 1, name: 'Other', parameters: {} },
      editorMemory: { a: 1 },
    });
    await expect.poll(() => page.state, PATIENTLY).toMatchObject({ preset: { name: 'Other' }, memory: { a: 1 } });

    page.send({ type: 'preset', preset: SMALL_DRIVER }, { type: 'remember', memory: { b: 2 } });
    await expect
      .poll(() => plugin.state(), PATIENTLY)
      .toMatchObject({ preset: toPreset(SMALL_DRIVER), editorMemory: { b: 2 } });
    await plugin.activate(false);
    await plugin.activate();
    const sound = music(0.4);
    expect(differenceDb((await plugin.play(sound, { offline: true })).output, expected(sound, settings))).toBeLessThan(
      -120,
    );
  });

  it('ends a gesture when the engine dies, and comes back with its value', async () => {
    const { host, plugin, url, urls } = await openPage(newFolder());
    const page = await connect(url);
    page.socket.on('error', () => undefined);
    page.send(...gesture('bass.gain', 4.5).slice(0, 2));
    expect((await collectEvents(plugin, 'edit')).at(-1).value).toBeCloseTo(normalised('bass.gain', 4.5), 12);
    process.kill(enginesOf(host)[0], 'SIGKILL');
    expect(await collectEvents(plugin, 'end')).toMatchObject([{ id: 'bass.gain' }]);
    await expect.poll(urls, PATIENTLY).toHaveLength(2);
    const { state } = await connect(urls()[1]);
    expect([state.status.restarts, state.values[slotOf('bass.gain')]]).toEqual([1, 4.5]);
  });

  it('leaves no server, process, thread or descriptor behind after 50 openings', async () => {
    const { host, plugin, url, urls } = await openPage(newFolder());
    const [engine] = enginesOf(host);
    const count = (pid) => ['fd', 'task'].map((kind) => readdirSync(`/proc/${pid}/${kind}`).length);
    const census = () => [count(host.pid), count(engine), childrenOf(host.pid).length];
    const before = census();
    for (let opening = 2; opening <= 50; opening++) {
      await plugin.closeView();
      await plugin.openView({ onScreen: false });
      await expect.poll(urls, PATIENTLY).toHaveLength(opening);
    }
    await expect.poll(census, PATIENTLY).toEqual(before);
    await plugin.closeView();
    expect(childrenOf(host.pid)).toEqual([engine]);
    expect(urls().at(-1)).not.toBe(url);
    await expect.poll(() => count(engine)[0], PATIENTLY).toBeLessThan(before[1][0]);
  });
});
