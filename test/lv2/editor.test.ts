// The editor as an LV2 UI: the real window under Xvfb, worked with the real pointer.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { EDITOR_SIZE } from '../../plugin/editor/instance.ts';
import { PORT_ORDER } from '../../plugin/port-order.ts';
import { linkFolder } from '../../scripts/build/runtime.ts';
import { descendantsOf, isAlive } from '../host/system.ts';
import { Screen } from '../native/screen.ts';
import { launchBrowser } from '../support/browser.ts';
import { scratchFolders } from '../support/scratch.ts';
import { BUILD, LV2_BUNDLE, userIn } from './hosts.ts';

const newFolder = scratchFolders();
const SLOWLY = { timeout: 90_000, interval: 300 };
const GAIN_PORT = PORT_ORDER.indexOf('output_gain');

/** A copy of the bundle whose window also notes what the shim tells it. */
function notingBundle(home) {
  const bundle = join(home, 'bantam.lv2');
  linkFolder(LV2_BUNDLE, bundle);
  const program = join(bundle, 'runtime/bantam-window');
  renameSync(program, `${program}.real`);
  writeFileSync(program, '#!/bin/bash\nexec "$0.real" "$@" < <(tee "$HOME/window.txt")\n', { mode: 0o755 });
  return bundle;
}

it('follows the ports and the window, writes gestures to the host, and leaves no process', async () => {
  const home = newFolder();
  const screen = await Screen.start(1600, 1000);
  onTestFinished(() => screen.close());
  const host = spawn(join(BUILD, 'lv2-host'), [join(notingBundle(home), 'bantam.so')], {
    env: userIn(home, screen.env),
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  onTestFinished(() => host.kill());
  let heard = '';
  host.stdout.on('data', (text) => (heard += text));
  const told = () => (existsSync(join(home, 'window.txt')) ? readFileSync(join(home, 'window.txt'), 'utf8') : '');
  await expect.poll(told, SLOWLY).toMatch(/^show .*\n/m);

  // Chromium shows the same page beside it, and says where things lie.
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: EDITOR_SIZE.default });
  page.setDefaultTimeout(SLOWLY.timeout);
  await page.goto(/^show (.*)/m.exec(told())[1]);
  const knob = page.locator('[role=slider][data-parameter="output.gain"]').first();
  host.stdin.write(`set ${GAIN_PORT} -24\n`);
  await expect.poll(() => knob.getAttribute('aria-valuetext'), SLOWLY).toMatch(/^.24\.0/);
  const { x, y, width, height } = await knob.boundingBox();
  const middle = { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
  const around = { left: middle.x - 24, top: middle.y - 24, width: 48, height: 48 };
  await expect.poll(() => new Set(screen.grab(around)).size, SLOWLY).toBeGreaterThan(30);

  screen.drag(middle, 40);
  const gesture = new RegExp(`touch ${GAIN_PORT} 1\n(?:write ${GAIN_PORT} (\\S+)\n)+touch ${GAIN_PORT} 0`);
  await expect.poll(() => heard.replace(/^notice.*\n/gm, ''), SLOWLY).toMatch(gesture);
  expect(Number(gesture.exec(heard.replace(/^notice.*\n/gm, ''))[1])).toBeGreaterThan(-20);
  await page.click('[aria-label="Next preset"]');
  await expect.poll(() => heard, SLOWLY).toMatch('state#StateChanged');

  host.stdin.write('resize 1500 950\n');
  await expect.poll(told, SLOWLY).toMatch('size 1500 950 1');
  const processes = descendantsOf(host.pid);
  host.stdin.end();
  expect(await once(host, 'exit')).toEqual([0, null]);
  await expect.poll(() => processes.filter(isAlive), SLOWLY).toEqual([]);
});
