import { DEFAULT_PRESET } from '../../presets/factory.ts';
import type { Preset } from '../../presets/format.ts';
import type { Status } from '../../protocol/editor.ts';
import type { Instance } from '../editor/instance.ts';
import { send } from './messages.ts';

/** What the shim last said that it holds. */
export interface Held {
  values: number[];
  status: Status;
  preset?: Preset;
  memory?: unknown;
}

/** The instance for one opening of the editor: what the shim holds, under the edits that it has not taken yet. */
export class EditedInstance implements Instance {
  readonly tap: SharedArrayBuffer;
  private readonly held: Held;
  private readonly pending = new Map<number | 'preset' | 'memory', { count: number; value: unknown }>();
  private readonly listeners = new Set<() => void>();
  private edits = 0;

  constructor(held: Held, tap: SharedArrayBuffer) {
    this.held = held;
    this.tap = tap;
  }

  values(): number[] {
    return this.held.values.map((value, slot) => this.latest(slot, value));
  }

  preset(): Preset {
    return this.latest('preset', this.held.preset ?? DEFAULT_PRESET);
  }

  memory(): unknown {
    return this.latest('memory', this.held.memory);
  }

  status(): Status {
    return this.held.status;
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  beginEdit(slot: number): void {
    send('begin', slot);
  }

  performEdit(slot: number, value: number): void {
    send('edit', this.note(slot, value), slot, value);
    this.announce();
  }

  endEdit(slot: number): void {
    send('end', slot);
  }

  setPreset(preset: Preset): void {
    send('preset', this.note('preset', preset), preset);
    this.announce();
  }

  remember(memory: object): void {
    send('memory', this.note('memory', memory), memory);
    this.announce();
  }

  /** The shim's word now counts for the first `edits` edits. */
  acknowledge(edits: number): void {
    for (const [key, { count }] of this.pending) if (count <= edits) this.pending.delete(key);
    this.announce();
  }

  announce(): void {
    for (const listener of this.listeners) listener();
  }

  private note(key: number | 'preset' | 'memory', value: unknown): number {
    this.pending.set(key, { count: ++this.edits, value });
    return this.edits;
  }

  private latest<Value>(key: number | 'preset' | 'memory', held: Value): Value {
    return (this.pending.get(key)?.value as Value | undefined) ?? held;
  }
}
