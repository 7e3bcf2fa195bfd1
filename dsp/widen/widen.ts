import { selectedMethod } from '../chain/methods.ts';
import type { Method, Mode, Module, Notice } from '../chain/module.ts';
import * as CHOICE from '../parameters/choices.generated.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { Geometry, RADIANS_PER_DEGREE } from './geometry.ts';
import { Shelves } from './shelves.ts';

const HRTF: Method = {
  name: 'hrtf',
  when: { 'widen.method': 'hrtf' },
  create: (kernels, setup) => kernels.createMeasuredHeadWidener(setup),
};
const FIR: Method = {
  name: 'fir',
  when: { 'widen.method': 'fir' },
  create: (kernels, setup) => kernels.createSimpleModelWidener(setup),
};
const NATURAL: Method = { name: 'natural', create: (kernels, setup) => kernels.createNaturalWidener(setup) };

function methods({ channels, lowLatency }: Mode): Method[] {
  if (channels === 1) return [];
  return lowLatency ? [FIR, NATURAL] : [HRTF, FIR, NATURAL];
}

/** Whether or not the module is on. */
const selectsNatural = (values: Float64Array, mode: Mode): boolean =>
  selectedMethod([{ when: {}, methods }], values, mode)?.name === NATURAL.name;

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
  if (values[SLOT.widenOn] === 0) return [];
  if (mode.channels === 1)
    return [{ parameter: 'widen.on', text: 'Widening needs two channels: mono passes unchanged.' }];
  const found: Notice[] = [];
  if (values[SLOT.widenMethod] === CHOICE.widenMethodHrtf && selectsNatural(values, mode)) {
    found.push({ parameter: 'widen.method', text: 'At low latency the hrtf widening falls back to natural.' });
  }
  const reached = reachedAngleDegrees(values, mode);
  if (reached < values[SLOT.widenAngle] - 1) {
    const text = `The boost limit stops the widening at ${reached.toFixed(0)}° of the ${values[SLOT.widenAngle].toFixed(0)}° asked for.`;
    found.push({ parameter: 'widen.limit', text });
  }
  return found;
}

export const widen: Module = { when: { 'widen.on': true }, methods, notices };
