import { signal } from '@preact/signals';
import type { Preset } from '../../presets/format.ts';
import { MAX_KEPT_CHARACTERS } from '../../protocol/editor.ts';
import type { Memory } from './memory.ts';
import type { Numbers } from './values.ts';

const MAX_STEPS = 200;

/** Only what a step touched, so that undoing it leaves alone what automation has moved since. */
export interface Change {
  readonly numbers: Numbers;
  readonly preset?: Preset;
  readonly sides?: Pick<Memory, 'side' | 'spare'>;
}

export interface Step {
  /** The step's name, as it reads after "Undo". */
  readonly name: string;
  readonly before: Change;
  readonly after: Change;
}

export interface Steps {
  readonly done: readonly Step[];
  /** The next to redo is last. */
  readonly undone: readonly Step[];
}

export class UndoHistory {
  readonly steps = signal<Steps>({ done: [], undone: [] });

  add(step: Step): void {
    this.steps.value = { done: [...this.steps.value.done, step].slice(-MAX_STEPS), undone: [] };
  }

  undo(): Change | undefined {
    const { done, undone } = this.steps.value;
    this.steps.value = { done: done.slice(0, -1), undone: [...undone, ...done.slice(-1)] };
    return done.at(-1)?.before;
  }

  redo(): Change | undefined {
    const { done, undone } = this.steps.value;
    this.steps.value = { done: [...done, ...undone.slice(-1)], undone: undone.slice(0, -1) };
    return undone.at(-1)?.after;
  }

  /** The steps nearest to the present, as many as the engine will keep for the next page. */
  get keepable(): Steps {
    const nearest = (steps: readonly Step[]): Step[] => {
      let room = 0.45 * MAX_KEPT_CHARACTERS;
      return steps.slice(steps.findLastIndex((step) => (room -= JSON.stringify(step).length) < 0) + 1);
    };
    return { done: nearest(this.steps.value.done), undone: nearest(this.steps.value.undone) };
  }
}
