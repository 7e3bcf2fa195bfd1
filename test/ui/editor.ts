// The editor's page in Chromium, served by the real engine of the real plugin in the test host.
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { EDITOR_SIZE } from '../../plugin/editor/instance.ts';
import { openPage } from '../native/editor.ts';
import { PATIENTLY } from '../native/hosts.ts';
import { launchBrowser } from '../support/browser.ts';
import { scratchFolders } from '../support/scratch.ts';

export const eventually = (read) => expect.poll(read, PATIENTLY);

/** For the top of a test file: a function that opens an editor. The test fails on any error or outside request. */
export function editors() {
  const newFolder = scratchFolders();
  let browser;
  beforeAll(async () => (browser = await launchBrowser()));
  afterAll(() => browser.close());

  return async (options = {}) => {
    const presetFolder = join(newFolder(), 'presets');
    const opened = await openPage(newFolder(), { ...options, env: { BANTAM_PRESETS: presetFolder } });
    const permissions = ['clipboard-read', 'clipboard-write'];
    const context = await browser.newContext({ viewport: EDITOR_SIZE.smallest, permissions });
    const page = await context.newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on('console', (line) => /Content Security Policy/.test(line.text()) && faults.push(line.text()));
    page.on('request', (sent) => opened.urls().some((url) => sent.url().startsWith(url)) || faults.push(sent.url()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(opened.url);
    await page.getByRole('main').waitFor();
    return { ...opened, ...controlsOf(page, opened.plugin), page, presetFolder, newFolder };
  };
}

function controlsOf(page, plugin) {
  const control = (id) => page.locator(`[data-parameter="${id}"]`);
  return {
    control,
    button: (name) => page.getByRole('button', { name }),
    shown: (id) => control(id).getAttribute('aria-valuetext'),
    /** The plain value that the host would save. */
    stored: async (id) => (await plugin.state()).parameters[id],

    async type(id, text) {
      await control(id).press('Enter');
      await page.keyboard.insertText(text);
      await page.keyboard.press('Enter');
    },

    async drag(locator, right, up) {
      const { x, y, width, height } = await locator.boundingBox();
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + width / 2 + right, y + height / 2 - up, { steps: 4 });
      await page.mouse.up();
    },

    /**
     * Plays a sound over and over at its own pace, until `work` is done. Offline blocks are never dropped on a busy
     * machine, but they ignore the auditions.
     */
    async playing(sound, work, offline = true) {
      let done = false;
      const loop = (async () => {
        while (!done) await plugin.play(sound, { paced: true, offline, blocks: [2048] });
      })();
      await work().finally(() => {
        done = true;
        return loop;
      });
    },
  };
}
