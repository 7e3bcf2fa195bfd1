import { createTapBuffer } from '../../../dsp/analysis/tap.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { PARAMETERS } from '../../../dsp/parameters/table.ts';
import { DEFAULT_PRESET } from '../../../presets/factory.ts';

/** An Instance with no sound and no host, which notes the gestures that it gets. */
export function localInstance() {
  const held = { preset: DEFAULT_PRESET, memory: undefined };
  const listeners = new Set();
  const gestures = [];
  const note = (kind) => (slot) => gestures.push(`${kind} ${PARAMETERS[slot].id}`);
  return {
    tap: createTapBuffer(),
    gestures,
    listeners,
    values: () => packSettings({}).slice(0, PARAMETERS.length),
    status: () => ({ format: { rateHz: 48000, channels: 2 }, active: true, restarts: 0 }),
    preset: () => held.preset,
    memory: () => held.memory,
    subscribe: (listener) => (listeners.add(listener), () => listeners.delete(listener)),
    beginEdit: note('begin'),
    performEdit: note('perform'),
    endEdit: note('end'),
    setPreset: (preset) => (held.preset = preset),
    remember: (memory) => (held.memory = memory),
  };
}
