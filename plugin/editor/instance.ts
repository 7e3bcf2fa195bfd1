// What the editor needs of a plugin instance. The engine loads this file at its start, so it imports only types.
import type { Preset } from '../../presets/format.ts';
import type { Status } from '../../protocol/editor.ts';

/** In CSS pixels. */
export const EDITOR_SIZE = {
  smallest: { width: 1024, height: 620 },
  default: { width: 1200, height: 740 },
} as const;

/** Values are the audio path's numbers (see `toNumber`), and the editor passes only ones that are in range. */
export interface Instance {
  /** Every parameter's present value, by slot. */
  values(): ArrayLike<number>;
  /** The document last loaded, as it was loaded: the editor marks it as modified where the values differ. */
  preset(): Preset;
  status(): Status;
  /** What `remember` was last given, or undefined. */
  memory(): unknown;
  /**
   * Calls the listener after a change to any of the four above, whoever made it, until the returned function is called.
   * The editor compares for itself, so a call too many does no harm.
   */
  subscribe(listener: () => void): () => void;

  /** A gesture, for the host. Every begin gets its end, also when the page dies. `values` shows an edit at once. */
  beginEdit(slot: number): void;
  performEdit(slot: number, value: number): void;
  endEdit(slot: number): void;
  /**
   * Takes a valid document and its loudspeaker, and leaves the parameters alone: the editor sets those by gestures.
   * `preset` shows it at once.
   */
  setPreset(preset: Preset): void;
  /** Keeps the editor's own JSON, such as the other side of A/B, with the host's state. `memory` shows it at once. */
  remember(memory: object): void;

  /** From `createTapBuffer`. The audio worker gives every chain a `Tap` on it. */
  readonly tap: SharedArrayBuffer;
}
