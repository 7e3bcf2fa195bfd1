import { OFF, type Maker, type Module, type Notice, type Setup } from '../chain/module.ts';
import { choiceOf, slotOf } from '../parameters/table.ts';
import { Boost } from './boost.ts';
import { ClassicGenerator } from './classic.ts';
import { CleanGenerator } from './clean/clean.ts';
import { Curve, Integrator, Rectifier, type Device } from './devices.ts';
import { Enhancer } from './enhancer.ts';
import type { Generator, GeneratorSetup } from './generator.ts';

const ON = slotOf('bass.on');
const GENERATOR = slotOf('bass.generator');
const CHANNELS = slotOf('bass.channels');
const DESIGN = slotOf('bass.design');
const BALANCE = slotOf('bass.balance');
const MATCH = slotOf('bass.match');
const CLEAN = choiceOf('bass.generator', 'clean');
const RECTIFIER = choiceOf('bass.generator', 'rectifier');
const BOOST = choiceOf('bass.generator', 'boost');

/** In the order of `bass.generator`'s choices, between clean and boost. */
const DEVICES: readonly ((setup: GeneratorSetup) => Device)[] = [
  (setup) => new Integrator(setup),
  () => new Rectifier(),
  (setup) => new Curve(setup, 'atsr'),
  (setup) => new Curve(setup, 'exp2'),
];

/** Clean, and then each device in each design. */
const GENERATORS: readonly ((setup: GeneratorSetup) => Generator)[] = [
  (setup) => new CleanGenerator(setup),
  ...(['levelled', 'paper'] as const).flatMap((design) =>
    DEVICES.map((device) => (setup: GeneratorSetup) => new ClassicGenerator(setup, device(setup), design)),
  ),
];

export const bass: Module = {
  /** Boost, every generator on the sum, and in stereo every generator on each channel. */
  makers(setup: Setup): Maker[] {
    const enhancers = (summed: boolean): Maker[] =>
      GENERATORS.map((create) => () => new Enhancer(setup, summed, create));
    return [() => new Boost(setup), ...enhancers(true), ...(setup.channels > 1 ? enhancers(false) : [])];
  },

  select(values, { channels }): number {
    const generator = values[GENERATOR] | 0;
    if (values[ON] === 0) return OFF;
    if (generator === BOOST) return 0;
    const index = generator === CLEAN ? 0 : generator + DEVICES.length * (values[DESIGN] | 0);
    return 1 + index + (channels > 1 ? GENERATORS.length * (values[CHANNELS] | 0) : 0);
  },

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
