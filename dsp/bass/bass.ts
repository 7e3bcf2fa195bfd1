import type { Method, Module, Notice } from '../chain/module.ts';
import type { Choices } from '../parameters/selector.ts';
import { choiceOf, slotOf } from '../parameters/table.ts';
import { AdaptiveDevice } from './adaptive/adaptive-device.ts';
import { Boost } from './boost.ts';
import { ClassicGenerator } from './classic.ts';
import { CleanGenerator } from './clean/clean.ts';
import { Curve, Integrator, Passes, Rectifier, type Device } from './devices.ts';
import { Enhancer, type GeneratorKind } from './enhancer.ts';
import type { GeneratorSetup } from './generator.ts';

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

/** Adaptive bass takes deep notes alone, so it needs their high harmonics. */
const ADAPTIVE_PASSES = 4;
const curve = (setup: GeneratorSetup, name: 'atsr' | 'exp2'): Device =>
  new Passes(setup.controls.adaptive ? ADAPTIVE_PASSES : 1, () => new Curve(setup, name));

const DEVICES = [
  ['integrator', (setup: GeneratorSetup): Device => new Integrator(setup)],
  ['rectifier', (): Device => new Rectifier()],
  ['atsr', (setup: GeneratorSetup): Device => curve(setup, 'atsr')],
  ['exp2', (setup: GeneratorSetup): Device => curve(setup, 'exp2')],
] as const;

interface GeneratorEntry extends GeneratorKind {
  readonly name: string;
  readonly when: Choices;
}

const clean = (level: 'adaptive' | 'fixed'): GeneratorEntry => ({
  name: `${level} clean`,
  when: { 'bass.generator': 'clean', 'bass.level': level },
  adaptive: level === 'adaptive',
  create: (setup) => new CleanGenerator(setup),
});

const GENERATORS: readonly GeneratorEntry[] = [
  clean('adaptive'),
  clean('fixed'),
  ...DEVICES.map(([name, device]): GeneratorEntry => ({
    name: `adaptive ${name}`,
    when: { 'bass.generator': name, 'bass.design': 'levelled', 'bass.level': 'adaptive' },
    adaptive: true,
    create: (setup) => new AdaptiveDevice(setup, device(setup)),
  })),
  ...(['levelled', 'paper'] as const).flatMap((design) =>
    DEVICES.map(([name, device]): GeneratorEntry => ({
      name: `${design} ${name}`,
      when: { 'bass.generator': name, 'bass.design': design },
      adaptive: false,
      create: (setup) => new ClassicGenerator(setup, device(setup), design),
    })),
  ),
];

const onEachChannel = (entry: GeneratorEntry): Method => ({
  name: `${entry.name} on each channel`,
  when: { ...entry.when, 'bass.channels': 'separate' },
  create: (setup) => new Enhancer(setup, false, entry),
});

const onTheSum = (entry: GeneratorEntry): Method => ({
  name: entry.name,
  when: entry.when,
  create: (setup) => new Enhancer(setup, true, entry),
});

/** Boost makes no harmonics, and the paper's design has the paper's fixed gain. */
const isAdaptive = (values: Float64Array): boolean =>
  values[LEVEL] === ADAPTIVE &&
  (values[GENERATOR] === CLEAN || (values[GENERATOR] !== BOOST && values[DESIGN] !== PAPER));

export const bass: Module = {
  methods: ({ channels }) => [
    { name: 'boost', when: { 'bass.generator': 'boost' }, create: (setup) => new Boost(setup) },
    ...(channels > 1 ? GENERATORS.map(onEachChannel) : []),
    ...GENERATORS.map(onTheSum),
  ],

  isOn: (values) => values[ON] !== 0,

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
