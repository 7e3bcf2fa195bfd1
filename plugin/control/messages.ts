// What the shim and the control side say to each other on standard input and output: one line a message, with a space
// between its words. The engine's begin with "@", and the shim logs every other line.
import { createInterface } from 'node:readline';
import { toPortableJson } from '../state.ts';

/** Each gets the rest of its line. */
export interface FromShim {
  /** A revision and the preset's JSON, or null. The answer is `profile`. */
  preset(text: string): Promise<void> | void;
  /** The editor's memory as JSON, or null. */
  memory(text: string): Promise<void> | void;
  /**
   * While an editor is open: how many of its edits have been taken, the restarts, the rate and the channels (0 while
   * inactive), and then every parameter's value.
   */
  status(text: string): Promise<void> | void;
  /** The number of this opening of the editor. The answer is `address`. */
  open(text: string): Promise<void> | void;
  close(): Promise<void> | void;
}

/** `edit`, `preset` and `memory` are edits: they begin with their count since `open`. */
export type ToShim =
  | [name: 'profile', revision: number, ...profile: number[]]
  | [name: 'address', opening: number, url: string]
  | [name: 'begin' | 'end', slot: number]
  | [name: 'edit', count: number, slot: number, value: number]
  | [name: 'preset' | 'memory', count: number, document: object];

export function send(...words: ToShim): void {
  process.stdout.write(`@${words.map((word) => (typeof word === 'object' ? toPortableJson(word) : word)).join(' ')}\n`);
}

export function log(context: string, error: unknown): void {
  process.stdout.write(`${context}: ${error instanceof Error ? error.message : String(error)}\n`);
}

/** The first word of a text, and the rest. */
export function splitWord(text: string): [string, string] {
  const [word] = text.split(' ', 1);
  return [word, text.slice(word.length + 1)];
}

/** Hands over the shim's messages one at a time, until it is gone. */
export async function listen(receiver: FromShim): Promise<void> {
  for await (const line of createInterface({ input: process.stdin })) {
    const [name, text] = splitWord(line);
    try {
      await receiver[name as keyof FromShim](text);
    } catch (error) {
      log(name, error);
    }
  }
}
