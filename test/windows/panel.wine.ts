import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { WINDOWS_BUILD } from '../../scripts/windows/wine.ts';
import { enginesOf, programsOf } from '../host/system.ts';
import { PATIENTLY, SMALL_DRIVER, startHost } from '../native/hosts.ts';
import { Screen } from '../native/screen.ts';
import { scratchFolders } from '../support/scratch.ts';

const newFolder = scratchFolders();
/** The one that setup.ts has started. */
const screen = Object.assign(new Screen(), { env: { DISPLAY: process.env.DISPLAY } });

const BUTTON = { x: 40, y: 166 };
const NAME = { left: 28, top: 84, width: 464, height: 40 };
const ACCENT = [0x78, 0xc8, 0xff];
const colourAt = ({ x, y }) => [...screen.grab({ left: x, top: y, width: 1, height: 1 })];
const pictureOfName = () => screen.grab(NAME).toString('base64');

/** Wine hands an address to xdg-open. This one only notes it. */
async function openPanel(state, view = {}, prepare = () => undefined) {
  const folder = newFolder();
  const notes = join(folder, 'urls.txt');
  writeFileSync(join(folder, 'xdg-open'), `#!/bin/sh\necho "$1" >>'${notes}'\n`, { mode: 0o755 });
  const host = await startHost({ env: { PATH: folder } });
  prepare(host);
  const plugin = await host.open(state);
  const size = await plugin.openView(view);
  return {
    host,
    plugin,
    size,
    urls: () => (existsSync(notes) && readFileSync(notes, 'utf8').match(/.+(?=\n)/g)) || [],
  };
}

/** With a stand-in for Edge where a user's own copy lies. Gives the arguments of each of its starts, too. */
async function openWithEdge({ fails = false } = {}) {
  let folder;
  const panel = await openPanel(undefined, {}, (host) => {
    mkdirSync((folder = join(host.folder, 'Microsoft/Edge/Application')), { recursive: true });
    copyFileSync(join(WINDOWS_BUILD, 'test-browser.exe'), join(folder, 'msedge.exe'));
    if (fails) writeFileSync(join(folder, 'fail'), '');
  });
  const notes = join(folder, 'browser.txt');
  const lines = () => (existsSync(notes) && readFileSync(notes, 'utf8').match(/.+(?=\n)/g)) || [];
  const starts = () => lines().map((line) => line.slice(1, -1).split('" "').slice(1));
  return { ...panel, starts, running: () => programsOf(panel.host, 'msedge.exe') };
}

async function connect(url) {
  const page = new WebSocket(`${url.replace('http', 'ws')}socket`, { origin: new URL(url).origin });
  onTestFinished(() => page.terminate());
  await once(page, 'message');
  return (message) => page.send(JSON.stringify(message));
}

describe("the plugin's window", () => {
  it('opens the editor of this instance in the browser, also after a restart of the engine', async () => {
    const { host, plugin, urls } = await openPanel();
    await expect.poll(() => colourAt(BUTTON), PATIENTLY).toEqual(ACCENT);
    screen.click(BUTTON);
    await expect.poll(urls, PATIENTLY).toHaveLength(1);
    expect(await (await fetch(urls()[0])).text()).toMatch('<title>Bantam');

    const send = await connect(urls()[0]);
    for (const type of ['begin', 'perform', 'end'])
      send({ type, id: 'bass.gain', ...(type === 'perform' && { value: 4 }) });
    const events = [];
    const heard = async () => events.push(...(await plugin.events())) && events.map(({ type }) => type);
    await expect.poll(heard, PATIENTLY).toEqual(['begin', 'edit', 'end']);
    expect((await plugin.state()).parameters['bass.gain']).toBe(4);

    const before = pictureOfName();
    send({ type: 'preset', preset: SMALL_DRIVER });
    await expect.poll(pictureOfName, PATIENTLY).not.toBe(before);

    process.kill(enginesOf(host)[0], 'SIGKILL');
    const clickedAgain = () => (screen.click(BUTTON), urls().at(-1));
    await expect.poll(clickedAgain, { ...PATIENTLY, interval: 500 }).not.toBe(urls()[0]);
    expect((await fetch(urls().at(-1))).status).toBe(200);
  });

  it("opens the editor in a window of Edge's, which follows a restart of the engine and closes with it", async () => {
    const { host, plugin, urls, starts, running } = await openWithEdge();
    await expect.poll(starts, PATIENTLY).toHaveLength(1);
    const [app, profile, ...rest] = starts()[0];
    expect(await (await fetch(app.replace('--app=', ''))).text()).toMatch('<title>Bantam');
    expect(profile).toMatch(/^--user-data-dir=[A-Z]:\\.*\\bantam-editor-\d+$/);
    expect(rest).toEqual(expect.arrayContaining(['--no-first-run', '--no-proxy-server']));

    process.kill(enginesOf(host)[0], 'SIGKILL');
    await expect.poll(starts, PATIENTLY).toHaveLength(2);
    expect((await fetch(starts()[1][0].replace('--app=', ''))).status).toBe(200);
    await expect.poll(running, PATIENTLY).toHaveLength(1);
    await plugin.closeView();
    await expect.poll(running, PATIENTLY).toEqual([]);
    expect(urls()).toEqual([]);
  });

  it('falls back to the browser if Edge fails', async () => {
    const { urls, starts } = await openWithEdge({ fails: true });
    await expect.poll(urls, PATIENTLY).toHaveLength(1);
    expect(starts().map(([app]) => app)).toEqual([`--app=${urls()[0]}`]);
  });

  it("keeps its own size at the host's scale, and leaves the stored size to other systems", async () => {
    const editor = { width: 1400, height: 900 };
    const { plugin, size } = await openPanel({ parameters: {}, editor }, { scale: 2 });
    expect(size).toMatchObject({ width: 1040, height: 500 });
    expect(await plugin.resizeView(1200, 700)).toEqual(size);
    await expect.poll(() => colourAt({ x: 2 * BUTTON.x, y: 2 * BUTTON.y }), PATIENTLY).toEqual(ACCENT);
    expect((await plugin.state()).editor).toEqual(editor);
  });
});
