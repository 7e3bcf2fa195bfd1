import type { Choices, Method, Module, Notice } from '../chain/module.ts';
import { choiceOf, slotOf, type ChoiceName } from '../parameters/table.ts';

const ON = slotOf('bass.on');
const GENERATOR = slotOf('bass.generator');
const BALANCE = slotOf('bass.balance');
const MATCH = slotOf('bass.match');
const LEVEL = slotOf('bass.level');
const DESIGN = slotOf('bass.design');
const ADAPTIVE = choiceOf('bass.level', 'adaptive');
const PAPER = choiceOf('bass.design', 'paper');
const CLEAN = choiceOf('bass.generator', 'clean');
const RECTIFIER = choiceOf('bass.generator', 'rectifier');
const BOOST = choiceOf('bass.generator', 'boost');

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
  values[LEVEL] === ADAPTIVE &&
  (values[GENERATOR] === CLEAN || (values[GENERATOR] !== BOOST && values[DESIGN] !== PAPER));

export const bass: Module = {
  when: { 'bass.on': true },

  methods: ({ channels }) => [
    { name: 'boost', when: { 'bass.generator': 'boost' }, create: (kernels, setup) => kernels.createBoost(setup) },
    ...(channels > 1 ? enhancers(false) : []),
    ...enhancers(true),
  ],

  notices(values, { lowLatency }): Notice[] {
    if (values[ON] === 0) return [];
    const generator = values[GENERATOR];
    const notices: Notice[] = [];
    if (generator === CLEAN && lowLatency) {
      notices.push({
        parameter: 'bass.generator',
        text: 'At low latency, clean bass cannot look ahead: its harmonics follow each note a little late.',
      });
    }
    if ((generator === RECTIFIER || generator === BOOST) && values[BALANCE] !== 0) {
      notices.push({
        parameter: 'bass.balance',
        text: 'This generator makes no odd harmonics, so Odd/even does nothing.',
      });
    }
    if (generator === BOOST && values[MATCH] > 0) {
      notices.push({ parameter: 'bass.match', text: 'Boost makes no harmonics, so Loudness match does nothing.' });
    }
    if (isAdaptive(values) && values[MATCH] > 0) {
      notices.push({
        parameter: 'bass.match',
        text: 'Adaptive bass sets its own loudness, so Loudness match does nothing.',
      });
    }
    return notices;
  },
};
