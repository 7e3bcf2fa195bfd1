import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { Handlers } from './guard.ts';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.woff2': 'font/woff2',
};

/** Serves a built page. The folder's files are read once, here, so no request ever names a path on disk. */
export function staticFiles(folder: string): Handlers['request'] {
  const names = readdirSync(folder).filter((name) => extname(name) in TYPES);
  const files = new Map(names.map((name) => [name, readFileSync(join(folder, name))]));
  return (path, request, response) => {
    const name = path || 'index.html';
    const body = files.get(name);
    if (!body) response.writeHead(404).end();
    else if (request.method !== 'GET' && request.method !== 'HEAD') response.writeHead(405).end();
    else response.writeHead(200, { 'Content-Type': TYPES[extname(name)], 'Content-Length': body.length }).end(body);
  };
}
