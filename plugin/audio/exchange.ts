// The request that the shim and the audio worker pass back and forth. The C++ struct is generated from this file.
import { PARAMETERS } from '../../dsp/parameters/table.ts';
import { SLOT_COUNT } from '../../dsp/parameters/settings.ts';
import { hostIdOf } from '../identity.ts';

/** The shim cuts a longer block into several requests. */
export const CHUNK_FRAMES = 2048;
export const MAX_CHANNELS = 2;
export const MAX_CHANGES = SLOT_COUNT + 512;

export const COMMAND = {
  /** Build and warm up a chain for `rateHz` and `channels`. The next request must be a restart. */
  prepare: 0,
  /** Process `frames` frames of `audio` in place, with each change at its frame. */
  process: 1,
  /** The same, but from silence, and with the jumps at frame 0 in effect at once. */
  restart: 2,
  /** As `prepare`, but with no warm-up: the last engine did not survive its own. */
  prepareCold: 3,
} as const;

/** Each field's type and length. The doubles come first, so that nothing needs padding. */
export const FIELDS = {
  rateHz: [Float64Array, 1],
  /** One channel after the other, `CHUNK_FRAMES` apart. */
  audio: [Float64Array, MAX_CHANNELS * CHUNK_FRAMES],
  changeValues: [Float64Array, MAX_CHANGES],
  command: [Int32Array, 1],
  channels: [Int32Array, 1],
  frames: [Int32Array, 1],
  changeCount: [Int32Array, 1],
  /** The worker holds this at 1 during the warm-up. */
  warmingUp: [Int32Array, 1],
  /** In rising order. */
  changeFrames: [Int32Array, MAX_CHANGES],
  changeSlots: [Int32Array, MAX_CHANGES],
  /** The frames of a straight line to the value, or 0 for the parameter's own smoothing. */
  changeRamps: [Int32Array, MAX_CHANGES],
} as const;

export type Exchange = { readonly [Name in keyof typeof FIELDS]: (typeof FIELDS)[Name][0]['prototype'] };

export function viewExchange(buffer: ArrayBuffer): Exchange {
  let offset = 0;
  const views = Object.entries(FIELDS).map(([name, [Type, length]]) => {
    const view = new Type(buffer, offset, length);
    offset += view.byteLength;
    return [name, view];
  });
  return Object.fromEntries(views) as Exchange;
}

/** Differs between a shim and an engine that would misread each other, as after an update under a running host. */
export const fingerprint = (): string =>
  hostIdOf(JSON.stringify([COMMAND, FIELDS, PARAMETERS.map(({ id }) => id)])).toString(16);
