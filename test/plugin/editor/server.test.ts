import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import WebSocket from 'ws';
import { HEADER } from '../../../dsp/analysis/tap.ts';
import { openEditor } from '../../../plugin/editor/server.ts';
import { MAX_MESSAGE_BYTES } from '../../../protocol/editor.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { localInstance } from './local-instance.ts';

const newFolder = scratchFolders();

async function serve() {
  const folder = newFolder();
  mkdirSync(join(folder, 'ui'));
  writeFileSync(join(folder, 'ui/index.html'), 'the page');
  writeFileSync(join(folder, 'outside.html'), 'not for the page');
  vi.stubEnv('BANTAM_PRESETS', join(folder, 'presets'));
  const instance = localInstance();
  const server = await openEditor(instance, join(folder, 'ui'));
  onTestFinished(server.close);
  return { instance, server, folder, url: new URL(server.url) };
}

/** Sends the path exactly as it is given. */
async function get(url, path, headers = {}, method = 'GET') {
  const [response] = await once(request(url, { path, headers, method, agent: false }).end(), 'response');
  return { status: response.statusCode, body: (await response.toArray()).join(''), headers: response.headers };
}

/** Rejects if the server refuses. */
async function connect(url, options = { origin: url.origin }, path = `${url.pathname}socket`) {
  const socket = new WebSocket(`ws://${url.host}${path}`, options);
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(data)));
  await once(socket, 'open');
  return { socket, messages, send: (message) => socket.send(JSON.stringify(message)) };
}

const isListening = (instance) => new Int32Array(instance.tap)[HEADER.listening] === 1;
const NOTHING = { status: 404, body: '' };

test('the page is served on loopback under a token of its own, and may load nothing from elsewhere', async () => {
  const [{ url }, other] = [await serve(), await serve()];
  expect(url.hostname).toBe('127.0.0.1');
  expect(url.pathname).toMatch(/^\/[\w-]{32}\/$/);
  const { body, headers } = await get(url, url.pathname);
  expect(body).toBe('the page');
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; .*frame-ancestors 'none'/);
  expect(await get(url, other.url.pathname)).toMatchObject(NOTHING);
});

test('a request without the token gets nothing', async () => {
  const { url, instance } = await serve();
  const token = url.pathname.slice(1, -1);
  for (const path of ['/', '/index.html', `/${token.slice(1)}/`, `/${token}x/`, `/?${token}`, `/${'A'.repeat(32)}/`]) {
    expect(await get(url, path), path).toMatchObject(NOTHING);
  }
  await expect(connect(url, undefined, '/socket')).rejects.toThrow('404');
  expect(instance.listeners.size).toBe(0);
});

test('the token is not enough with another Host or Origin', async () => {
  const { url } = await serve();
  const foreign = [{ host: `bantam.invalid:${url.port}` }, { origin: 'http://bantam.invalid' }, { origin: 'null' }];
  for (const headers of foreign) {
    expect(await get(url, url.pathname, headers)).toMatchObject(NOTHING);
    await expect(connect(url, { headers: { origin: url.origin, ...headers } })).rejects.toThrow('404');
  }
  await expect(connect(url, {})).rejects.toThrow('404');
  expect(await get(url, url.pathname, {}, 'POST')).toMatchObject(NOTHING);
});

test('no path and no preset name leads out of its folder', async () => {
  const { url, folder } = await serve();
  for (const path of ['../outside.html', '..%2foutside.html', `${folder}/outside.html`, '__proto__']) {
    expect(await get(url, url.pathname + path), path).toMatchObject(NOTHING);
  }
  const { send, messages } = await connect(url);
  const preset = { version: 1, name: '../escaped', parameters: {} };
  send({ type: 'ask', ticket: 1, question: { type: 'save', preset, overwrite: true } });
  send({ type: 'ask', ticket: 2, question: { type: 'delete', name: '../outside.html' } });
  await vi.waitFor(() => expect(messages.at(-1).ticket).toBe(2), 30_000);
  expect(readdirSync(folder).sort()).toEqual(['outside.html', 'presets', 'ui']);
  expect(readdirSync(join(folder, 'presets'))).toEqual(['escaped.json']);
});

test.each([
  ['no JSON', '{'],
  ['an unknown type', '{"type":"read"}'],
  ['an unknown parameter', '{"type":"perform","id":"constructor","value":1}'],
  ['a value out of range', '{"type":"perform","id":"bass.gain","value":25}'],
  ['an infinite value', '{"type":"perform","id":"bass.gain","value":1e999}'],
  ['half a choice', '{"type":"perform","id":"bass.generator","value":0.5}'],
  ['a bad preset', '{"type":"preset","preset":{"version":1,"parameters":{"bass.gain":99}}}'],
  ['deep nesting', `{"type":"remember","memory":{"a":${'['.repeat(9999)}${']'.repeat(9999)}}}`],
  ['binary data', Buffer.from('{"type":"begin","id":"bypass"}')],
  ['too many bytes', JSON.stringify({ type: 'remember', memory: { text: 'x'.repeat(MAX_MESSAGE_BYTES) } })],
])('a message with %s ends the connection and changes nothing', async (_, message) => {
  const { url, instance } = await serve();
  const before = instance.preset();
  const { socket, send } = await connect(url);
  socket.on('error', () => undefined);
  socket.send(message);
  send({ type: 'perform', id: 'bypass', value: 1 });
  await new Promise((resolve) => socket.on('close', resolve));
  expect([instance.gestures, instance.preset(), instance.memory()]).toEqual([[], before, undefined]);
  await connect(url);
});

test('a page that dies in a drag has its gesture ended', async () => {
  const { url, instance } = await serve();
  const { socket, send } = await connect(url);
  send({ type: 'begin', id: 'bass.gain' });
  send({ type: 'perform', id: 'bass.gain', value: 2 });
  await vi.waitFor(() => expect(instance.gestures).toHaveLength(2), 30_000);
  socket.terminate();
  await vi.waitFor(() => expect(instance.gestures.at(-1)).toBe('end bass.gain'), 30_000);
});

test('analysis runs only while a page is there, and 50 openings leave nothing behind', async () => {
  const { instance, folder } = await serve();
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  const before = timers();
  for (let opening = 0; opening < 50; opening++) {
    const server = await openEditor(instance, join(folder, 'ui'));
    expect(isListening(instance)).toBe(false);
    await connect(new URL(server.url));
    expect(isListening(instance)).toBe(true);
    await server.close();
    expect([isListening(instance), instance.listeners.size]).toEqual([false, 0]);
  }
  expect(timers()).toBeLessThan(before + 5);
});
