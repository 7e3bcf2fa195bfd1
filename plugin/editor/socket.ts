import { WebSocketServer } from 'ws';
import { MAX_MESSAGE_BYTES, type EngineMessage, type PageMessage } from '../../protocol/editor.ts';
import type { Handlers } from './guard.ts';
import { readMessage } from './validate.ts';

const MAX_PAGES = 8;
/** A page that has left this much unread is dropped. */
const MAX_UNSENT_BYTES = 4 * MAX_MESSAGE_BYTES;
/** RFC 6455, section 7.4.1. */
const POLICY_VIOLATION = 1008;

export interface Conversation {
  receive(message: PageMessage): void;
  close(): void;
}

/** Starts a conversation for each page that opens the WebSocket `socket`, and gives it valid messages alone. */
export function pageSockets(start: (send: (message: EngineMessage) => void) => Conversation): Handlers['upgrade'] {
  const server = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  return (path, request, socket, head) => {
    if (path !== 'socket' || server.clients.size >= MAX_PAGES) return void socket.destroy();
    server.handleUpgrade(request, socket, head, (page) => {
      const conversation = start((message) => {
        if (page.bufferedAmount > MAX_UNSENT_BYTES) page.terminate();
        else page.send(JSON.stringify(message));
      });
      // After an error, ws closes the connection itself.
      page.on('error', () => undefined);
      socket.once('close', () => conversation.close());
      page.on('message', (data, isBinary) => {
        if (page.readyState !== page.OPEN || socket.destroyed) return;
        const message = isBinary ? undefined : readMessage(data.toString());
        if (message) conversation.receive(message);
        else page.close(POLICY_VIOLATION, 'Not a message of the editor');
      });
    });
  };
}
