import { choiceOf, slotOf, type ChoiceId } from '../parameters/table.ts';
import { Condition, ULTRASONIC } from './condition.ts';
import type { Choices, Method, Mode, Module } from './module.ts';

export const conditionsOf = (choices: Choices = {}): Condition[] =>
  Object.entries(choices).map(([key, accepted]) => {
    const id = key as ChoiceId;
    const values = [accepted].flat().map((value) => (typeof value === 'boolean' ? Number(value) : choiceOf(id, value)));
    const mask = values.reduce((bits, value) => bits | (1 << value), 0);
    return new Condition(key === 'ultrasonic' ? ULTRASONIC : slotOf(id), mask);
  });

export const matches = (choices: Choices | undefined, values: Float64Array, { rateHz, lowLatency }: Mode): boolean =>
  conditionsOf(choices).every((condition) => condition.holds(values, rateHz, lowLatency));

/** The methods of a stage's modules in one list, each with its module's conditions beside its own. */
export const methodsOf = (modules: readonly Module[], mode: Mode): Method[] =>
  modules.flatMap((module) =>
    module.methods(mode).map((method) => ({ ...method, when: { ...module.when, ...method.when } })),
  );

/** The method that runs at these values. Undefined if the stage is off. */
export const selectedMethod = (modules: readonly Module[], values: Float64Array, mode: Mode): Method | undefined =>
  methodsOf(modules, mode).find(({ when }) => matches(when, values, mode));
