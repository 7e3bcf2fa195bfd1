import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { WebSocket } from 'ws';
import { copyBundle } from '../host/bundle.ts';
import { PATIENTLY, startHost } from './hosts.ts';

/** A window program that shows nothing, and notes what the shim tells it. */
const NOTING_WINDOW = '#!/bin/sh\necho @ready\ncat >>"$HOME/window.txt"\n';

/**
 * Opens the editor of a real instance with no display, from a copy of the bundle in the empty `folder`. Gives the page's
 * `url`, and `urls()` for every address so far. `env` adds to the host's environment, and `replaced` is
 * that of `copyBundle`.
 */
export async function openPage(folder, { state = undefined, active = true, env = {}, replaced = {} } = {}) {
  const host = await startHost({ bundle: copyBundle(folder, { 'bantam-window': NOTING_WINDOW, ...replaced }), env });
  const plugin = await host.create();
  if (state) await plugin.setState(state);
  await plugin.setUp();
  if (active) await plugin.activate();
  await plugin.openView({ onScreen: false });
  const notes = join(host.folder, 'window.txt');
  const urls = () => (existsSync(notes) && readFileSync(notes, 'utf8').match(/(?<=^show ).*(?=\n)/gm)) || [];
  await expect.poll(urls, PATIENTLY).toHaveLength(1);
  return { host, plugin, url: urls()[0], urls };
}

/** `state` gathers what the engine has told the page. */
export async function connect(url) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}socket`, { origin: new URL(url).origin });
  const state = {};
  socket.on('message', (text) => Object.assign(state, JSON.parse(text)));
  await once(socket, 'message');
  return { state, socket, send: (...commands) => commands.forEach((command) => socket.send(JSON.stringify(command))) };
}
