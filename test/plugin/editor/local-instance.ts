import { createTapBuffer, Tap } from '../../../dsp/analysis/tap.ts';
import { Chain } from '../../../dsp/chain/chain.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { PARAMETERS } from '../../../dsp/parameters/table.ts';
import { DEFAULT_PRESET } from '../../../presets/factory.ts';

/** An Instance in this process, which notes the gestures that it gets. */
export function localInstance(format = { rateHz: 48000, channels: 2 }) {
  const tap = createTapBuffer();
  const chain = new Chain(format);
  chain.observe(new Tap(tap, format));
  const held = {
    values: packSettings({}).slice(0, PARAMETERS.length),
    preset: DEFAULT_PRESET,
    status: { format, active: true, restarts: 0 },
    memory: undefined,
  };
  const listeners = new Set();
  const gestures = [];
  const change = (changes = {}) => {
    Object.assign(held, changes);
    for (const listener of listeners) listener();
  };
  return {
    ...Object.fromEntries(Object.keys(held).map((key) => [key, () => held[key]])),
    tap,
    chain,
    gestures,
    listeners,
    change,
    subscribe: (listener) => (listeners.add(listener), () => listeners.delete(listener)),
    beginEdit: (slot) => gestures.push(`begin ${PARAMETERS[slot].id}`),
    endEdit: (slot) => gestures.push(`end ${PARAMETERS[slot].id}`),
    performEdit(slot, value) {
      gestures.push(`perform ${PARAMETERS[slot].id} ${value}`);
      held.values[slot] = value;
      chain.set(slot, held.values, slot);
      change();
    },
    setPreset: (preset) => change({ preset }),
    remember: (memory) => change({ memory }),
  };
}
