// Larsen and Aarts, Part II: efficient high-frequency bandwidth extension.
import type { Mode, Module, Notice } from '../chain/module.ts';
import * as CHOICE from '../parameters/choices.generated.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { ceilingHz, HIGHEST_EDGE_HZ, MIN_ROOM } from './band.ts';

const kilohertz = (hz: number): string => `${Number((hz / 1000).toFixed(2))} kHz`;

function notices(values: Float64Array, { rateHz, lowLatency }: Mode): Notice[] {
  if (values[SLOT.trebleOn] === 0) return [];
  const found: Notice[] = [];
  const highestHz = ceilingHz(rateHz) / MIN_ROOM;
  const noRoom = `A sample rate of ${rateHz} Hz leaves no room for treble above`;
  if (values[SLOT.trebleAuto] === 0 && values[SLOT.trebleEdge] > highestHz) {
    const text = `${noRoom} the edge at ${kilohertz(values[SLOT.trebleEdge])}, so none is added. Raise the rate or lower the edge.`;
    found.push({ parameter: 'treble.edge', text });
  } else if (values[SLOT.trebleAuto] === 1 && highestHz < HIGHEST_EDGE_HZ) {
    const text = `${noRoom} ${kilohertz(ceilingHz(rateHz))}. Raise the rate to extend a source that reaches that far.`;
    found.push({ parameter: 'treble.auto', text });
  }
  if (lowLatency) {
    const text =
      values[SLOT.trebleMethod] === CHOICE.trebleMethodAdaptive
        ? 'At low latency the adaptive treble falls back to a causal form, which follows the level but not the shape of the new band.'
        : "At low latency the treble rectifier's linear-phase filters fall back to causal ones.";
    found.push({ parameter: 'treble.method', text });
  }
  return found;
}

export const treble: Module = {
  when: { 'treble.on': true },
  methods: () => [{ name: 'extender', create: (kernels, setup) => kernels.createExtender(setup) }],
  notices,
};
