import { findParameter } from '../dsp/parameters/table.ts';
import { soundParameters, type Preset } from './format.ts';

export interface Difference {
  /** A parameter's id, or the path of another field. */
  readonly field: string;
  /** Undefined where a preset lacks the field. */
  readonly values: readonly [unknown, unknown];
}

const isRecord = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const leaves = (value: object, prefix = ''): [string, unknown][] =>
  Object.entries(value).flatMap(([key, inner]) =>
    isRecord(inner) ? leaves(inner, `${prefix}${key}.`) : [[prefix + key, inner]],
  );

const fieldsOf = ({ parameters, ...rest }: Preset): Map<string, unknown> =>
  new Map([
    ...leaves(rest),
    ...Object.entries(soundParameters(parameters)),
    ...Object.entries(parameters).filter(([id]) => !findParameter(id)),
  ]);

/** A parameter that is left out equals its default. */
export function differences(a: Preset, b: Preset): Difference[] {
  const [inA, inB] = [fieldsOf(a), fieldsOf(b)];
  return [...new Set([...inA.keys(), ...inB.keys()])]
    .map((field): Difference => ({ field, values: [inA.get(field), inB.get(field)] }))
    .filter(({ values }) => JSON.stringify(values[0]) !== JSON.stringify(values[1]));
}
