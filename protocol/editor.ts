// What the page and the engine say to each other, as JSON.
import type { Frame } from '../dsp/analysis/analyser.ts';
import type { Format } from '../dsp/chain/module.ts';
import type { ParameterId } from '../dsp/parameters/table.ts';
import type { Preset } from '../presets/format.ts';

export interface Status {
  /** The last one that the host set up, or 48 kHz stereo before any. */
  readonly format: Format;
  /** Whether the host has the plugin activated. */
  readonly active: boolean;
  /** How often the engine has been started again after a fault. */
  readonly restarts: number;
}

/** Room for the largest preset, also as Base64. */
export const MAX_MESSAGE_BYTES = 8_000_000;
export const MAX_KEPT_CHARACTERS = 1_000_000;

/** From the page, with no reply. Values are the audio path's numbers. */
export type Command =
  | { type: 'begin' | 'end'; id: ParameterId }
  | { type: 'perform'; id: ParameterId; value: number }
  | { type: 'preset'; preset: Preset }
  /** Stored with the host's state. */
  | { type: 'remember'; memory: object }
  /** Kept for the next page, for as long as the engine runs. */
  | { type: 'keep'; kept: string }
  /** Asks for one frame. The page asks again once it has drawn it, so a slow or hidden page is never flooded. */
  | { type: 'frame' }
  | { type: 'resetMeters' };

/** From the page, about what it cannot reach itself. */
export type Question =
  | { type: 'list' }
  | { type: 'save'; preset: Preset; overwrite: boolean }
  | { type: 'delete'; name: string }
  | { type: 'toVstPreset'; preset: Preset }
  | { type: 'fromVstPreset'; base64: string; name: string };

export interface Answers {
  list: { presets: Preset[]; faults: string[] };
  /** Not saved: the name is taken, and `overwrite` was not set. */
  save: { saved: boolean };
  delete: null;
  toVstPreset: { base64: string };
  fromVstPreset: Preset;
}

export type PageMessage = Command | { type: 'ask'; ticket: number; question: Question };

/** The first one has every field; later ones leave out what the page knows already. */
export interface StateUpdate {
  type: 'state';
  /** By slot. */
  values: number[];
  /** How many `perform` commands the values reflect, so that the page can tell an echo from news. */
  performed: number;
  /** The same for `preset` and `remember` commands. */
  stored: number;
  status: Status;
  preset?: Preset;
  memory?: unknown;
  kept?: string;
}

export type Update = StateUpdate | { type: 'frame'; frame: Frame };

export type EngineMessage = Update | { type: 'answer'; ticket: number; answer?: unknown; error?: string };
