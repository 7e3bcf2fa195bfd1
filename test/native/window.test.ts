// The real window under Xvfb, worked with the real pointer and keyboard.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { EDITOR_SIZE } from '../../plugin/editor/instance.ts';
import { copyBundle } from '../host/bundle.ts';
import { normalised } from '../host/host.ts';
import { descendantsOf, enginesOf, isAlive, programsOf, ticksOf } from '../host/system.ts';
import { launchBrowser } from '../support/browser.ts';
import { scratchFolders } from '../support/scratch.ts';
import { noise, stereo } from '../support/signals.ts';
import { openPage } from './editor.ts';
import { collectEvents, differenceDb, expected, music, PATIENTLY, SMALL_DRIVER, startHost } from './hosts.ts';
import { Screen } from './screen.ts';

const newFolder = scratchFolders();
const SLOWLY = { timeout: 90_000, interval: 300 };
const { width: WIDTH, height: HEIGHT } = EDITOR_SIZE.default;
const TARGETS = {
  zoom: '[aria-label=Zoom]',
  knob: '[role=slider][data-parameter="output.gain"]',
  menu: '[aria-label="Import and export"]',
  import: 'text=Import a preset',
  export: 'text=Export as JSON',
  copy: 'text=Copy as text',
  save: '[aria-label^="Save preset"]',
  spectrum: '.plot',
  bar: '.key-output .bar',
  gauge: '[aria-label=Limiter] .rail',
};

let screen, places;
beforeAll(async () => (screen = await Screen.start()));
afterAll(() => screen.close());

/** The middle of each target, as Chromium lays the page out. */
async function findPlaces() {
  const { url } = await openPage(newFolder(), { active: false });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: EDITOR_SIZE.default });
    page.setDefaultTimeout(SLOWLY.timeout);
    await page.addInitScript('window.webkit = { messageHandlers: { zoom: { postMessage() {} } } }');
    await page.goto(url);
    await page.click(TARGETS.menu);
    const found = {};
    const find = async (name, selector) => {
      const { x, y, width, height } = await page.locator(selector).first().boundingBox();
      found[name] = { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
    };
    for (const [name, selector] of Object.entries(TARGETS)) await find(name, selector);
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.click(TARGETS.import)]);
    await chooser.setFiles({
      name: 'in.json',
      mimeType: 'application/json',
      buffer: Buffer.from(JSON.stringify(SMALL_DRIVER)),
    });
    // The button moves down when the preview arrives.
    await page.getByText(SMALL_DRIVER.name).waitFor();
    await find('load', 'dialog .primary');
    return found;
  } finally {
    await browser.close();
  }
}

const around = ({ x, y }) => ({ left: x - 24, top: y - 24, width: 48, height: 48 });
const shows = (place) => expect.poll(() => new Set(screen.grab(around(place))).size, SLOWLY).toBeGreaterThan(30);
const programOf = (host, name) => programsOf(host, name)[0];

async function openWindow({ scale = 1, active = false } = {}) {
  places ??= await findPlaces();
  const host = await startHost({ env: screen.env });
  const plugin = active ? await host.open() : await host.create();
  const view = await plugin.openView({ scale });
  const knob = { x: places.knob.x * scale, y: places.knob.y * scale };
  await shows(knob);
  return { host, plugin, view, knob };
}

/** Chooses from the menu of ways in and out. */
async function choose(item) {
  const before = screen.grab(around(places[item]));
  screen.click(places.menu);
  await expect.poll(() => screen.grab(around(places[item])).equals(before), SLOWLY).toBe(false);
  screen.click(places[item]);
}

/** Presses the import dialog's blue button once it is in its place, since a click beside the dialog closes it. */
async function load(plugin) {
  if (screen.grab(around(places.load)).includes(Buffer.from('78c8ff78c8ff', 'hex'))) screen.click(places.load);
  return (await plugin.state()).preset?.name;
}

async function answerDialog(title, path) {
  const [dialog] = screen.xdotool('search', '--sync', '--onlyvisible', '--name', title).split('\n');
  // Typing would race with the dialog's completion.
  screen.copy(path);
  screen.xdotool('windowfocus', '--sync', dialog, 'sleep', 1, 'key', '--delay', 500, 'ctrl+l', 'ctrl+a', 'ctrl+v');
  const confirm = () => {
    if (screen.hasWindow(title)) screen.xdotool('sleep', 1, 'key', 'Return', 'sleep', 1);
    return screen.hasWindow(title);
  };
  await expect.poll(confirm, SLOWLY).toBe(false);
}

describe("the editor in a host's window", () => {
  it('takes drags and typed values, follows the host, and passes on the keys that it does not use', async () => {
    const { plugin, knob } = await openWindow();
    const before = screen.grab(around(knob));
    await plugin.set('output.gain', -24);
    await expect.poll(() => screen.grab(around(knob)).equals(before), SLOWLY).toBe(false);

    screen.drag(knob, 40);
    const events = await collectEvents(plugin, 'end');
    expect(events.map(({ type }) => type).join()).toMatch(/^begin(,edit)+,end$/);
    for (const event of events) expect(event).toMatchObject({ id: 'output.gain', onUiThread: true });
    // 200 pixels are the whole range.
    expect(events.at(-2).value).toBeCloseTo(normalised('output.gain', -24) + 0.2, 1);

    screen.xdotool('key', 'Return', 'sleep', 2, 'type', '3 db');
    screen.xdotool('key', 'Return');
    expect((await collectEvents(plugin, 'end')).map(({ type }) => type)).toEqual(['begin', 'edit', 'end']);
    expect((await plugin.state()).parameters['output.gain']).toBe(3);
    screen.xdotool('key', 'space');
    expect(await collectEvents(plugin, 'key')).toEqual([{ type: 'key', key: 'space' }]);
  });

  it('exports and imports files, and copies to the clipboard', async () => {
    const { host, plugin } = await openWindow();
    const [exported, imported] = ['out.json', 'in.json'].map((name) => join(host.folder, name));
    await choose('export');
    await answerDialog('^Export$', exported);
    await expect.poll(() => JSON.parse(readFileSync(exported, 'utf8')).name, SLOWLY).toBe('Default');

    await choose('copy');
    await expect.poll(() => screen.run('xclip', '-o', '-selection', 'clipboard'), SLOWLY).toMatch(/bantam/i);

    writeFileSync(imported, JSON.stringify(SMALL_DRIVER));
    await choose('import');
    await answerDialog('^Select File$', imported);
    await expect.poll(() => load(plugin), { ...PATIENTLY, interval: 500 }).toBe(SMALL_DRIVER.name);
  });

  it('imports a file that is dropped on it', async () => {
    const { host, plugin } = await openWindow();
    const file = join(host.folder, "größe's #1.json");
    writeFileSync(file, JSON.stringify(SMALL_DRIVER));
    await screen.drop(file, { x: WIDTH + 100, y: 100 }, { x: WIDTH / 2, y: 200 });
    await expect.poll(() => load(plugin), { ...PATIENTLY, interval: 500 }).toBe(SMALL_DRIVER.name);
  });

  it("follows the host's scale and size, and keeps the size in the state", async () => {
    const { plugin, view, knob } = await openWindow({ scale: 2 });
    expect(view).toMatchObject({ width: 2 * WIDTH, height: 2 * HEIGHT });
    screen.drag(knob, 80);
    expect((await collectEvents(plugin, 'end')).at(-2)).toMatchObject({
      id: 'output.gain',
      value: expect.closeTo(0.7, 1),
    });

    const { smallest } = EDITOR_SIZE;
    expect(await plugin.resizeView(10, 10)).toMatchObject({ width: 2 * smallest.width, height: 2 * smallest.height });
    await plugin.resizeView(2560, 1560);
    // The host's own window is magenta.
    const corner = () => Math.max(...screen.grab({ left: 2556, top: 1556, width: 4, height: 4 }));
    await expect.poll(corner, SLOWLY).toBeLessThan(64);
    await plugin.closeView();
    expect((await plugin.state()).editor).toEqual({ width: 1280, height: 780 });
    expect(await plugin.openView()).toMatchObject({ width: 1280, height: 780 });
  });

  it('zooms, and every instance opens with that zoom', async () => {
    const { host, plugin } = await openWindow();
    screen.click(places.zoom);
    screen.xdotool('sleep', 2, 'key', '--delay', 500, 'Down', 'Down', 'Return');
    const zoomed = { width: 1.25 * WIDTH, height: 1.25 * HEIGHT };
    await expect.poll(plugin.describeView, SLOWLY).toMatchObject(zoomed);
    await shows({ x: Math.round(1.25 * places.knob.x), y: Math.round(1.25 * places.knob.y) });
    await plugin.closeView();
    expect((await plugin.state()).editor).toEqual(EDITOR_SIZE.default);
    expect(await (await host.create()).openView()).toMatchObject(zoomed);
  });

  it("takes the desktop's scale if the host names none", async () => {
    const resources = (...words) => screen.run('xprop', '-root', ...words);
    resources('-f', 'RESOURCE_MANAGER', '8s', '-set', 'RESOURCE_MANAGER', 'Xft.antialias:\t1\nXft.dpi:\t192\n');
    onTestFinished(() => void resources('-remove', 'RESOURCE_MANAGER'));
    const bundle = copyBundle(newFolder(), { 'bantam-window': null });
    const plugin = await (await startHost({ bundle, env: screen.env })).create();
    expect(await plugin.openView({ scale: null })).toMatchObject({ width: 2 * WIDTH, height: 2 * HEIGHT });
    await plugin.closeView();
    expect(await plugin.openView({ scale: 1 })).toMatchObject(EDITOR_SIZE.default);
  });

  it('lets Ardour make the window smaller than it opens', async () => {
    const bundle = copyBundle(newFolder(), { 'bantam-window': null });
    const plugin = await (await startHost({ bundle, env: screen.env })).create({ hostName: 'Ardour' });
    const editor = { width: 1400, height: 900 };
    await plugin.setState({ parameters: {}, editor });
    expect((await plugin.openView()).onceAttached).toEqual(EDITOR_SIZE.smallest);
    await expect.poll(plugin.describeView, PATIENTLY).toMatchObject(editor);
    expect((await plugin.state()).editor).toEqual(editor);
  });

  it.each([1, 2])('draws the spectra and bars at scale %i, around a menu and dimmed behind a dialog', async (scale) => {
    const { plugin } = await openWindow({ scale, active: true });
    const scaled = ({ x, y }) => ({ x: x * scale, y: y * scale });
    const pixels = (place) => screen.grab(around(scaled(place)));
    const blueAt = (place) => pixels(place)[3 * (24 * 48 + 24) + 2];
    const openMenu = async () => {
      const before = pixels(places.copy);
      screen.click(scaled(places.menu));
      await expect.poll(() => pixels(places.copy).equals(before), SLOWLY).toBe(false);
      screen.xdotool('sleep', 1);
    };
    const itemRow = () => screen.grab({ ...around(scaled(places.copy)), top: places.copy.y * scale, height: 4 });
    await openMenu();
    const item = itemRow();
    screen.xdotool('key', 'Escape');
    const silent = Object.fromEntries(['spectrum', 'bar', 'gauge'].map((name) => [name, blueAt(places[name])]));

    // So loud that its spectrum reaches the menu.
    const sound = stereo(noise(1, 30));
    let playing = true;
    const played = (async () => {
      while (playing) await plugin.play(sound, { paced: true });
    })();
    try {
      await expect.poll(() => blueAt(places.spectrum), SLOWLY).toBeGreaterThan(silent.spectrum + 20);
      await expect.poll(() => blueAt(places.bar), SLOWLY).toBe(0xff);
      await expect.poll(() => blueAt(places.gauge), SLOWLY).toBe(0xff);
      await openMenu();
      await expect.poll(() => itemRow().equals(item), SLOWLY).toBe(true);
      screen.xdotool('key', 'Escape');
      screen.click(scaled(places.save));
      const isDimmed = () => blueAt(places.bar) > silent.bar + 20 && blueAt(places.bar) < 0xc0;
      await expect.poll(isDimmed, SLOWLY).toBe(true);
      screen.xdotool('key', 'Escape');
      await expect.poll(() => blueAt(places.bar), SLOWLY).toBe(0xff);
    } finally {
      playing = false;
      await played;
    }
    for (const [name, blue] of Object.entries(silent)) await expect.poll(() => blueAt(places[name]), SLOWLY).toBe(blue);
  });

  it('stops drawing while the host has it unmapped, and shows what has changed when it is back', async () => {
    const { host, plugin, view, knob } = await openWindow({ active: true });
    const drawing = [programOf(host, 'bantam-window')].flatMap((pid) => [pid, ...descendantsOf(pid)]);
    const sound = music(1);
    /** In hundredths of a second, for a second of music. */
    async function processorTime() {
      const before = ticksOf(drawing);
      await plugin.play(sound, { paced: true });
      return ticksOf(drawing) - before;
    }
    expect(await processorTime()).toBeGreaterThan(3);
    const before = screen.grab(around(knob));
    screen.xdotool('windowunmap', '--sync', view.window);
    await expect.poll(processorTime, PATIENTLY).toBeLessThanOrEqual(1);
    await plugin.play(music(0.01), { changes: [[0, 'output.gain', -24]] });
    screen.xdotool('windowmap', '--sync', view.window);
    await shows(knob);
    await expect.poll(() => screen.grab(around(knob)).equals(before), SLOWLY).toBe(false);
  });

  it('comes back from a crash that the sound does not notice, and leaves no process when it closes', async () => {
    const { host, plugin, knob } = await openWindow({ active: true });
    const [[engine], first] = [enginesOf(host), programOf(host, 'bantam-window')];
    const sound = music(1);
    const processes = descendantsOf(first);
    const playing = plugin.play(sound, { offline: true, paced: true });
    process.kill(first, 'SIGKILL');
    expect(differenceDb((await playing).output, expected(sound))).toBeLessThan(-120);
    await expect.poll(() => programOf(host, 'bantam-window') ?? first, PATIENTLY).not.toBe(first);
    await shows(knob);
    processes.push(...descendantsOf(host.pid));
    await plugin.closeView();
    await expect.poll(() => processes.filter(isAlive), PATIENTLY).toEqual([engine]);
  });

  it.each([
    ['was not built', null],
    ['does not load', '#!/bin/sh\necho "libwebkit2gtk: cannot open shared object file"; exit 127'],
  ])("offers the page in the user's browser, if the web view %s", async (_, program) => {
    const folder = newFolder();
    const [tools, opened] = [join(folder, 'bin'), join(folder, 'opened')];
    mkdirSync(tools);
    writeFileSync(join(tools, 'xdg-open'), `#!/bin/sh\nprintf %s "$1" >'${opened}'`, { mode: 0o755 });
    const bundle = copyBundle(folder, { 'bantam-window': program });
    const plugin = await (await startHost({ bundle, env: { ...screen.env, PATH: tools } })).create();
    await plugin.openView();
    const click = () => (
      screen.click({ x: WIDTH / 2, y: HEIGHT / 2 }),
      existsSync(opened) && readFileSync(opened, 'utf8')
    );
    await expect.poll(click, SLOWLY).toMatch('http://127.0.0.1:');
    expect(await (await fetch(readFileSync(opened, 'utf8'))).text()).toMatch('<title>Bantam');
  });

  it("opens in a window of Chromium's that closes with the host's, if there is no web view", async () => {
    const folder = newFolder();
    const [tools, temporary] = ['bin', 'tmp'].map((name) => join(folder, name));
    for (const each of [tools, temporary]) mkdirSync(each);
    // Tests may run as root, where Chromium's sandbox refuses to.
    const chromium = '#!/bin/sh\nexec /usr/bin/chromium --no-sandbox --disable-gpu "$@"';
    writeFileSync(join(tools, 'chromium'), chromium, { mode: 0o755 });
    const bundle = copyBundle(folder, { 'bantam-window': null });
    const host = await startHost({ bundle, env: { ...screen.env, PATH: `${tools}:/usr/bin:/bin`, TMPDIR: temporary } });
    const plugin = await host.create();
    await plugin.openView();
    const button = { x: WIDTH / 2 - 180, y: HEIGHT / 2 };
    const colour = () => [...screen.grab({ left: button.x, top: button.y, width: 1, height: 1 })];
    await expect.poll(colour, SLOWLY).toEqual([0xff, 0xaa, 0x46]);
    screen.click(button);
    // With tabs, the title would end in the browser's name.
    await expect.poll(() => screen.hasWindow('^Bantam$'), SLOWLY).toBe(true);
    const profiles = () => readdirSync(temporary).filter((name) => name.startsWith('bantam-editor-'));
    expect(profiles()).toHaveLength(1);

    const processes = descendantsOf(programOf(host, '--app='));
    await plugin.closeView();
    await expect.poll(() => screen.hasWindow('^Bantam$'), SLOWLY).toBe(false);
    await expect.poll(() => processes.filter(isAlive), PATIENTLY).toEqual([]);
    expect(profiles()).toEqual([]);
  });
});
