import type { Choices, Method, Module, Notice } from '../chain/module.ts';
import * as CHOICE from '../parameters/choices.generated.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { choiceOf, type ChoiceName } from '../parameters/table.ts';

const DEVICES = ['integrator', 'rectifier', 'atsr', 'exp2'] as const;

interface Generator {
  readonly generator: ChoiceName<'bass.generator'>;
  readonly kind: 'adaptive' | 'fixed' | 'levelled' | 'paper';
  readonly when: Choices;
}

const devices = (kind: Generator['kind'], when: Choices): Generator[] =>
  DEVICES.map((generator) => ({ generator, kind, when }));

const GENERATORS: readonly Generator[] = [
  { generator: 'clean', kind: 'adaptive', when: { 'bass.level': 'adaptive' } },
  { generator: 'clean', kind: 'fixed', when: {} },
  ...devices('adaptive', { 'bass.design': 'levelled', 'bass.level': 'adaptive' }),
  ...devices('levelled', { 'bass.design': 'levelled' }),
  ...devices('paper', {}),
];

const enhancers = (summed: boolean): Method[] =>
  GENERATORS.map(({ generator, kind, when }) => ({
    name: `${kind} ${generator}${summed ? '' : ' on each channel'}`,
    when: { ...when, 'bass.generator': generator, ...(summed ? {} : { 'bass.channels': 'separate' }) },
    create: (kernels, setup) =>
      kernels.createEnhancer(
        setup,
        choiceOf('bass.generator', generator),
        kind === 'adaptive',
        kind !== 'paper',
        summed,
      ),
  }));

/** Boost makes no harmonics, and the paper's design has the paper's fixed gain. */
const isAdaptive = (values: Float64Array): boolean =>
  values[SLOT.bassLevel] === CHOICE.bassLevelAdaptive &&
  (values[SLOT.bassGenerator] === CHOICE.bassGeneratorClean ||
    (values[SLOT.bassGenerator] !== CHOICE.bassGeneratorBoost && values[SLOT.bassDesign] !== CHOICE.bassDesignPaper));

export const bass: Module = {
  when: { 'bass.on': true },

  methods: ({ channels }) => [
    { name: 'boost', when: { 'bass.generator': 'boost' }, create: (kernels, setup) => kernels.createBoost(setup) },
    ...(channels > 1 ? enhancers(false) : []),
    ...enhancers(true),
  ],

  notices(values, { lowLatency }): Notice[] {
    if (values[SLOT.bassOn] === 0) return [];
    const generator = values[SLOT.bassGenerator];
    const notices: Notice[] = [];
    if (generator === CHOICE.bassGeneratorClean && lowLatency) {
      notices.push({
        parameter: 'bass.generator',
        text: 'At low latency, clean bass cannot look ahead: its harmonics follow each note a little late.',
      });
    }
    if (
      (generator === CHOICE.bassGeneratorRectifier || generator === CHOICE.bassGeneratorBoost) &&
      values[SLOT.bassBalance] !== 0
    ) {
      notices.push({
        parameter: 'bass.balance',
        text: 'This generator makes no odd harmonics, so Odd/even does nothing.',
      });
    }
    if (generator === CHOICE.bassGeneratorBoost && values[SLOT.bassMatch] > 0) {
      notices.push({ parameter: 'bass.match', text: 'Boost makes no harmonics, so Loudness match does nothing.' });
    }
    if (isAdaptive(values) && values[SLOT.bassMatch] > 0) {
      notices.push({
        parameter: 'bass.match',
        text: 'Adaptive bass sets its own loudness, so Loudness match does nothing.',
      });
    }
    return notices;
  },
};
