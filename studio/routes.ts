// The studio's requests. Only its own page gets this far: the guard has checked the token, Host and Origin.
import { createReadStream } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import * as z from 'zod/mini';
import { toDotPath } from 'zod/v4/core';
import { UserError } from '../codecs/errors.ts';
import { describeError } from '../codecs/node/errors.ts';
import { removeTemporary } from '../codecs/node/temporary.ts';
import type { Handlers } from '../plugin/editor/guard.ts';
import { settingsOf, toPreset } from '../presets/format.ts';
import { readJson } from '../presets/json.ts';
import { MAX_TEXT_LENGTH, type Export } from '../protocol/studio.ts';
import { MAX_RESULTS_BYTES, parseResults, serialiseResults } from './listening/results.ts';
import type { Clip } from './listening/versions.ts';
import type { Tests } from './tests.ts';
import type { Tracks } from './tracks.ts';

const MAX_AUDIO_BYTES = 2 ** 31;

/** What it returns is sent as JSON, unless it has answered by itself. */
type Route = (parts: string[], request: IncomingMessage, response: ServerResponse) => unknown;

const text = z.string().check(z.trim(), z.minLength(1), z.maxLength(MAX_TEXT_LENGTH));
const passage = z.object({ track: z.string(), startSeconds: z.number(), seconds: z.number() });
const newTest = z.object({ title: text, passages: z.array(passage), presets: z.array(z.unknown()) });

async function* limited(request: IncomingMessage, maxBytes: number): AsyncGenerator<Buffer> {
  let bytes = 0;
  for await (const part of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    bytes += part.length;
    if (bytes > maxBytes) throw new UserError(`that is larger than ${Math.floor(maxBytes / 1e6)} MB`);
    yield part;
  }
}

async function body(request: IncomingMessage): Promise<Buffer> {
  const parts: Buffer[] = [];
  for await (const part of limited(request, MAX_RESULTS_BYTES)) parts.push(part);
  return Buffer.concat(parts);
}

async function json<Value>(request: IncomingMessage, schema: z.ZodMiniType<Value>): Promise<Value> {
  const parsed = schema.safeParse(readJson((await body(request)).toString()));
  if (!parsed.success) throw new UserError(`${toDotPath(parsed.error.issues[0].path) || 'the request'} is not valid`);
  return parsed.data;
}

/** 32-bit floats, one channel after the other. */
function sendClip({ sound }: Clip, response: ServerResponse): void {
  response.writeHead(200, { 'Content-Type': 'application/octet-stream' });
  for (const samples of sound) response.write(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
}

function routes(tracks: Tracks, tests: Tests): Record<string, Route> {
  let exported: string | undefined;
  return {
    'GET tracks': () => tracks.all,
    'POST tracks/*': ([name], request) => tracks.receive(limited(request, MAX_AUDIO_BYTES), name),
    'GET tracks/*/sound': async ([id], _, response) => sendClip(await tracks.read(id), response),
    'POST tracks/*/export': async ([id], request): Promise<Export> => {
      const { file, name, warnings } = await tracks.render(id, settingsOf(toPreset(await json(request, z.unknown()))));
      if (exported) removeTemporary(exported);
      exported = file;
      return { path: 'export', name, warnings };
    },
    'GET export': async (_, __, response) => {
      if (!exported) throw new UserError('nothing has been exported');
      await pipeline(
        createReadStream(exported),
        response.writeHead(200, { 'Content-Type': 'application/octet-stream' }),
      );
    },
    'GET tests': () => tests.list(),
    'POST tests': async (_, request) => {
      const { presets, ...rest } = await json(request, newTest);
      return tests.create({ ...rest, presets: presets.map((preset) => toPreset(preset)) });
    },
    'POST results': async (_, request) => tests.receive(parseResults(await body(request))),
    'GET tests/*': ([id], _, response) => {
      const file = serialiseResults(tests.read(id));
      response.writeHead(200, { 'Content-Type': 'application/json' }).write(file);
    },
    'GET tests/*/report': async ([id], _, response) => {
      const page = (await import('./listening/report.ts')).listeningReport(tests.read(id));
      const policy = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";
      response
        .writeHead(200, { 'Content-Type': 'text/html; charset=utf-8', 'Content-Security-Policy': policy })
        .write(page);
    },
    'POST tests/*/listeners': async ([id], request) => tests.enrol(id, await json(request, text)),
    'GET tests/*/listeners/*': ([id, listener]) => tests.next(id, listener),
    'GET tests/*/listeners/*/*/a': async ([id, listener, place], _, response) =>
      sendClip(await tests.sound(id, listener, +place, 'a'), response),
    'GET tests/*/listeners/*/*/b': async ([id, listener, place], _, response) =>
      sendClip(await tests.sound(id, listener, +place, 'b'), response),
    'POST tests/*/listeners/*/*': async ([id, listener, place], request) =>
      tests.answer(id, listener, +place, await json(request, z.enum(['a', 'b']))),
  };
}

/** Answers the studio's requests, and hands every other one to `files`. */
export function studioRequests(tracks: Tracks, tests: Tests, files: Handlers['request']): Handlers['request'] {
  const table = Object.entries(routes(tracks, tests)).map(([pattern, route]) => ({
    pattern: new RegExp(`^${pattern.replaceAll('*', '([^/]+)')}$`),
    route,
  }));

  async function answer(path: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const asked = `${request.method} ${path}`;
    const found = table.find(({ pattern }) => pattern.test(asked));
    if (!found) return files(path, request, response);
    const result = await found.route(
      asked.match(found.pattern)?.slice(1).map(decodeURIComponent) ?? [],
      request,
      response,
    );
    if (response.headersSent) response.end();
    else response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(result ?? null));
  }

  return (path, request, response) => {
    // These two let the page share memory with its AudioWorklet.
    response
      .setHeader('Cross-Origin-Opener-Policy', 'same-origin')
      .setHeader('Cross-Origin-Embedder-Policy', 'require-corp');
    answer(path, request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else response.writeHead(400, { 'Content-Type': 'text/plain; charset=utf-8' }).end(describeError(error));
    });
  };
}
