import type { Method, Mode, Module, Notice } from '../chain/module.ts';
import { Selector } from '../parameters/selector.ts';
import { choiceOf, slotOf } from '../parameters/table.ts';
import { watched } from './correlation.ts';
import { Geometry, RADIANS_PER_DEGREE } from './geometry.ts';
import { MeasuredHead } from './measured-head.ts';
import { MidSideFir } from './mid-side-fir.ts';
import { NaturalWidener } from './natural.ts';
import { Shelves } from './shelves.ts';
import { SimpleModel } from './simple-model.ts';

const ON = slotOf('widen.on');
const METHOD = slotOf('widen.method');
const ANGLE = slotOf('widen.angle');
const HRTF = choiceOf('widen.method', 'hrtf');

const HRTF_METHOD: Method = {
  name: 'hrtf',
  when: { 'widen.method': 'hrtf' },
  create: (setup) => watched(setup, new MidSideFir(setup, new MeasuredHead(setup))),
};
const FIR_METHOD: Method = {
  name: 'fir',
  when: { 'widen.method': 'fir' },
  create: (setup) => watched(setup, new MidSideFir(setup, new SimpleModel(setup))),
};
const NATURAL_METHOD: Method = {
  name: 'natural',
  create: (setup) => watched(setup, new NaturalWidener(setup)),
};

function methods({ channels, lowLatency }: Mode): Method[] {
  if (channels === 1) return [];
  return lowLatency ? [FIR_METHOD, NATURAL_METHOD] : [HRTF_METHOD, FIR_METHOD, NATURAL_METHOD];
}

function selectsNatural(values: Float64Array, mode: Mode): boolean {
  const listed = methods(mode);
  return listed[new Selector(listed).select(values)] === NATURAL_METHOD;
}

/** The angle that the filters are designed for: the one asked for, or less where the boost limit stops it. */
export function reachedAngleDegrees(values: Float64Array, mode: Mode): number {
  const geometry = new Geometry();
  const shelves = new Shelves();
  geometry.read(values);
  shelves.design(geometry);
  const { ratio } = selectsNatural(values, mode) ? shelves : geometry;
  return Math.asin(ratio * geometry.sinAlpha) / RADIANS_PER_DEGREE;
}

function notices(values: Float64Array, mode: Mode): Notice[] {
  if (values[ON] === 0) return [];
  if (mode.channels === 1)
    return [{ parameter: 'widen.on', text: 'Widening needs two channels: mono passes unchanged.' }];
  const found: Notice[] = [];
  if (values[METHOD] === HRTF && selectsNatural(values, mode)) {
    found.push({ parameter: 'widen.method', text: 'At low latency the hrtf widening falls back to natural.' });
  }
  const reached = reachedAngleDegrees(values, mode);
  if (reached < values[ANGLE] - 1) {
    const text = `The boost limit stops the widening at ${reached.toFixed(0)}° of the ${values[ANGLE].toFixed(0)}° asked for.`;
    found.push({ parameter: 'widen.limit', text });
  }
  return found;
}

export const widen: Module = { methods, isOn: (values) => values[ON] !== 0, notices };
