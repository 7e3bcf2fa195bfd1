import type { Answers, Command, Question, Update } from '../protocol/editor.ts';

export interface Listener {
  /** The first update on each connection is a whole state. */
  update(update: Update): void;
  lost(): void;
}

/** All that the editor knows of where the audio is. */
export interface Connection {
  open(listener: Listener): void;
  send(command: Command): void;
  /** Rejects with an Error whose message is for the user. */
  ask<Asked extends Question>(question: Asked): Promise<Answers[Asked['type']]>;
}
