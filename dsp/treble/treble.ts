// Larsen and Aarts, Part II: efficient high-frequency bandwidth extension.
import type { Mode, Module, Notice } from '../chain/module.ts';
import { slotOf } from '../parameters/table.ts';
import { HIGHEST_EDGE_HZ } from './cliff.ts';
import { ADAPTIVE, AUTO, EDGE, Extender, METHOD } from './extender.ts';
import { ceilingHz, MIN_ROOM } from './generator.ts';

const ON = slotOf('treble.on');

const kilohertz = (hz: number): string => `${Number((hz / 1000).toFixed(2))} kHz`;

function notices(values: Float64Array, { rateHz, lowLatency }: Mode): Notice[] {
  if (values[ON] === 0) return [];
  const found: Notice[] = [];
  const highestHz = ceilingHz(rateHz) / MIN_ROOM;
  const noRoom = `A sample rate of ${rateHz} Hz leaves no room for treble above`;
  if (values[AUTO] === 0 && values[EDGE] > highestHz) {
    const text = `${noRoom} the edge at ${kilohertz(values[EDGE])}, so none is added. Raise the rate or lower the edge.`;
    found.push({ parameter: 'treble.edge', text });
  } else if (values[AUTO] === 1 && highestHz < HIGHEST_EDGE_HZ) {
    const text = `${noRoom} ${kilohertz(ceilingHz(rateHz))}. Raise the rate to extend a source that reaches that far.`;
    found.push({ parameter: 'treble.auto', text });
  }
  if (lowLatency) {
    const text =
      values[METHOD] === ADAPTIVE
        ? 'At low latency the adaptive treble falls back to a causal form, which follows the level but not the shape of the new band.'
        : "At low latency the treble rectifier's linear-phase filters fall back to causal ones.";
    found.push({ parameter: 'treble.method', text });
  }
  return found;
}

export const treble: Module = {
  methods: () => [{ name: 'extender', create: (setup) => new Extender(setup) }],
  isOn: (values) => values[ON] !== 0,
  notices,
};
