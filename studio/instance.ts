import { createTapBuffer } from '../dsp/analysis/tap.ts';
import { packSettings, PROFILE_SLOT } from '../dsp/parameters/settings.ts';
import type { Instance } from '../plugin/editor/instance.ts';
import { settingsOf, type Preset } from '../presets/format.ts';

/** Holds the settings as a plugin would, so that they outlive a reload of the page. The audio itself is in the page. */
export function studioInstance(start: Preset): Instance {
  const values = packSettings(settingsOf(start)).subarray(0, PROFILE_SLOT);
  const listeners = new Set<() => void>();
  const changed = (): void => listeners.forEach((listener) => listener());
  let preset = start;
  let memory: unknown;
  return {
    values: () => values,
    preset: () => preset,
    status: () => ({ format: { rateHz: 48000, channels: 2 }, active: true, restarts: 0 }),
    memory: () => memory,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    // There is no host to tell of gestures.
    beginEdit: () => undefined,
    endEdit: () => undefined,
    performEdit(slot, value) {
      values[slot] = value;
      changed();
    },
    setPreset(next) {
      preset = next;
      changed();
    },
    remember(next) {
      memory = next;
      changed();
    },
    tap: createTapBuffer(),
  };
}
