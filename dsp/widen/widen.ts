import { OFF, type Maker, type Mode, type Module, type Notice, type Setup } from '../chain/module.ts';
import { choiceOf, slotOf } from '../parameters/table.ts';
import { CorrelationWatch } from './correlation.ts';
import { Geometry, RADIANS_PER_DEGREE } from './geometry.ts';
import { MeasuredHead } from './measured-head.ts';
import { MidSideFir } from './mid-side-fir.ts';
import { NaturalWidener } from './natural.ts';
import { Shelves } from './shelves.ts';
import { SimpleModel } from './simple-model.ts';

const ON = slotOf('widen.on');
const METHOD = slotOf('widen.method');
const ANGLE = slotOf('widen.angle');
const NATURAL = choiceOf('widen.method', 'natural');
const HRTF = choiceOf('widen.method', 'hrtf');

function select(values: Float64Array, mode: Mode): number {
  if (values[ON] === 0 || mode.channels === 1) return OFF;
  const method = values[METHOD] | 0;
  return method === HRTF && mode.lowLatency ? NATURAL : method;
}

/** The angle that the filters are designed for: the one asked for, or less where the boost limit stops it. */
export function reachedAngleDegrees(values: Float64Array, mode: Mode): number {
  const geometry = new Geometry();
  const shelves = new Shelves();
  geometry.read(values);
  shelves.design(geometry);
  const { ratio } = select(values, mode) === NATURAL ? shelves : geometry;
  return Math.asin(ratio * geometry.sinAlpha) / RADIANS_PER_DEGREE;
}

function notices(values: Float64Array, mode: Mode): Notice[] {
  if (values[ON] === 0) return [];
  if (mode.channels === 1)
    return [{ parameter: 'widen.on', text: 'Widening needs two channels: mono passes unchanged.' }];
  const found: Notice[] = [];
  if (select(values, mode) !== values[METHOD]) {
    found.push({ parameter: 'widen.method', text: 'At low latency the hrtf widening gives way to natural.' });
  }
  const reached = reachedAngleDegrees(values, mode);
  if (reached < values[ANGLE] - 1) {
    const text = `The boost limit stops the widening at ${reached.toFixed(0)}° of the ${values[ANGLE].toFixed(0)}° asked for.`;
    found.push({ parameter: 'widen.limit', text });
  }
  return found;
}

export const widen: Module = {
  makers(setup: Setup): Maker[] {
    if (setup.channels === 1) return [];
    // In the order of the choices.
    const methods: Maker[] = [() => new NaturalWidener(setup), () => new MidSideFir(setup, new SimpleModel(setup))];
    if (!setup.lowLatency) methods.push(() => new MidSideFir(setup, new MeasuredHead(setup)));
    return methods.map((make) => () => new CorrelationWatch(setup, make()));
  },
  select,
  notices,
};
