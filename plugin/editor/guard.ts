// A server that only the page it serves can talk to: on loopback, under an unguessable path, for one Host and Origin.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';

const LOOPBACK = '127.0.0.1';
const MAX_CONNECTIONS = 64;

/** They see only requests that have passed the guard. `path` is what follows the token, without the query. */
export interface Handlers {
  request(path: string, request: IncomingMessage, response: ServerResponse): void;
  upgrade?(path: string, request: IncomingMessage, socket: Duplex, head: Buffer): void;
}

export interface GuardedServer {
  /** Holds the token: keep it out of logs and command lines. */
  readonly url: string;
  /** Also drops every connection. */
  close(): Promise<void>;
}

/** Lets a page load its own files and nothing else, and keeps other pages from framing or reading it. */
const headersFor = (host: string): Record<string, string> => ({
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "style-src 'self'",
    "font-src 'self'",
    "img-src 'self' data:",
    `connect-src 'self' ws://${host}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
});

/** `formerUrl` is that of an earlier server, whose pages this one takes over. */
export async function listenGuarded(handlers: Handlers, formerUrl?: string): Promise<GuardedServer> {
  const former = formerUrl ? new URL(formerUrl) : undefined;
  const prefix = former?.pathname ?? `/${randomBytes(24).toString('base64url')}/`;
  const server = createServer();
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(Number(former?.port ?? 0), LOOPBACK), 'listening');
  const host = `${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  const origin = `http://${host}`;

  /** The path after the token, or undefined for a request that may not pass. Browsers leave Origin off a plain read. */
  function admit({ url = '', headers }: IncomingMessage, onlyReads: boolean): string | undefined {
    const given = Buffer.from(url.slice(0, prefix.length));
    const hasToken = given.length === prefix.length && timingSafeEqual(given, Buffer.from(prefix));
    const fromPage = headers.origin === origin || (onlyReads && headers.origin === undefined);
    return hasToken && fromPage && headers.host === host ? url.slice(prefix.length).split('?')[0] : undefined;
  }

  const sockets = new Set<Duplex>();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  server.on('request', (request, response) => {
    const path = admit(request, request.method === 'GET' || request.method === 'HEAD');
    if (path === undefined) return void response.writeHead(404, { Connection: 'close' }).end();
    for (const [name, value] of Object.entries(headersFor(host))) response.setHeader(name, value);
    handlers.request(path, request, response);
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const path = admit(request, false);
    if (path !== undefined && handlers.upgrade) handlers.upgrade(path, request, socket, head);
    else socket.end('HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n', () => socket.destroy());
  });

  return {
    url: origin + prefix,
    async close() {
      if (!server.listening) return;
      const closed = [server, ...sockets].map((each) => new Promise((resolve) => each.once('close', resolve)));
      server.close();
      for (const socket of sockets) socket.destroy();
      await Promise.all(closed);
    },
  };
}
