import type { Answers, Command, EngineMessage, PageMessage, Question } from '../protocol/editor.ts';
import type { Connection, Listener } from './connection.ts';

const RETRY_MS = 1000;
const NOT_CONNECTED = 'The editor is not connected to Bantam';

/** To the server that the page came from. It connects again whenever the connection is lost. */
export class SocketConnection implements Connection {
  private socket: WebSocket | undefined;
  private readonly waiting = new Map<number, (reply: { answer?: unknown; error?: string }) => void>();
  private tickets = 0;

  open(listener: Listener): void {
    const socket = new WebSocket(new URL('socket', location.href).href.replace(/^http/, 'ws'));
    this.socket = socket;
    socket.onmessage = ({ data }) => {
      const message = JSON.parse(data as string) as EngineMessage;
      if (message.type === 'answer') this.waiting.get(message.ticket)?.(message);
      else listener.update(message);
    };
    socket.onclose = () => {
      for (const settle of this.waiting.values()) settle({ error: NOT_CONNECTED });
      listener.lost();
      setTimeout(() => this.open(listener), RETRY_MS);
    };
  }

  send(command: Command): void {
    this.post(command);
  }

  ask<Asked extends Question>(question: Asked): Promise<Answers[Asked['type']]> {
    const ticket = this.tickets++;
    return new Promise((resolve, reject) => {
      if (!this.post({ type: 'ask', ticket, question })) throw new Error(NOT_CONNECTED);
      this.waiting.set(ticket, ({ answer, error }) => {
        this.waiting.delete(ticket);
        if (error === undefined) resolve(answer as Answers[Asked['type']]);
        else reject(new Error(error));
      });
    });
  }

  private post(message: PageMessage): boolean {
    if (this.socket?.readyState !== WebSocket.OPEN) return false;
    this.socket.send(JSON.stringify(message));
    return true;
  }
}
