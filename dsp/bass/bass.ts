import type { Method, Module, Notice } from '../chain/module.ts';
import type { Choices } from '../parameters/selector.ts';
import { choiceOf, slotOf } from '../parameters/table.ts';
import { Boost } from './boost.ts';
import { ClassicGenerator } from './classic.ts';
import { CleanGenerator } from './clean/clean.ts';
import { Curve, Integrator, Rectifier, type Device } from './devices.ts';
import { Enhancer } from './enhancer.ts';
import type { Generator, GeneratorSetup } from './generator.ts';

const ON = slotOf('bass.on');
const GENERATOR = slotOf('bass.generator');
const BALANCE = slotOf('bass.balance');
const MATCH = slotOf('bass.match');
const CLEAN = choiceOf('bass.generator', 'clean');
const RECTIFIER = choiceOf('bass.generator', 'rectifier');
const BOOST = choiceOf('bass.generator', 'boost');

const DEVICES = [
  ['integrator', (setup: GeneratorSetup): Device => new Integrator(setup)],
  ['rectifier', (): Device => new Rectifier()],
  ['atsr', (setup: GeneratorSetup): Device => new Curve(setup, 'atsr')],
  ['exp2', (setup: GeneratorSetup): Device => new Curve(setup, 'exp2')],
] as const;

interface GeneratorEntry {
  readonly name: string;
  readonly when: Choices;
  readonly create: (setup: GeneratorSetup) => Generator;
}

const GENERATORS: readonly GeneratorEntry[] = [
  { name: 'clean', when: { 'bass.generator': 'clean' }, create: (setup) => new CleanGenerator(setup) },
  ...(['levelled', 'paper'] as const).flatMap((design) =>
    DEVICES.map(([name, device]): GeneratorEntry => ({
      name: `${design} ${name}`,
      when: { 'bass.generator': name, 'bass.design': design },
      create: (setup) => new ClassicGenerator(setup, device(setup), design),
    })),
  ),
];

const onEachChannel = ({ name, when, create }: GeneratorEntry): Method => ({
  name: `${name} on each channel`,
  when: { ...when, 'bass.channels': 'separate' },
  create: (setup) => new Enhancer(setup, false, create),
});

const onTheSum = ({ name, when, create }: GeneratorEntry): Method => ({
  name,
  when,
  create: (setup) => new Enhancer(setup, true, create),
});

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
    return notices;
  },
};
