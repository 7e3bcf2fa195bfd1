// `withstands` looks for denormals for ten seconds. Slow state gets there later, and a vector of floats is out of its
// sight. So this looks for values on their way down.
import { expect, test } from 'vitest';
import { Chain } from '../../dsp/chain/chain.ts';
import { flat, play } from '../support/render.ts';
import { mix, noise, sine, stereo } from '../support/signals.ts';
import { denormalsAmong, numbersIn } from './denormals.ts';
import { LAPTOP_CURVE } from './loudspeaker/curves.ts';

const RATE = 16000;

const chainWith = (id) =>
  new Chain({ rateHz: RATE, channels: 2 }, flat({ [id]: true }, { response: LAPTOP_CURVE }), { fixed: true });

test.each([
  ['limiter.on', 1e-100],
  ['protect.on', 1e-100],
  ['leveller.on', 1e-100],
  ['bass.on', 1e-100],
  // Its bells hold floats. Two of 1e-30, read as one double, are about this.
  ['correction.on', 1e-243],
])('%s flushes its state in silence', (id, under) => {
  const chain = chainWith(id);
  const numbers = numbersIn(chain);
  play(chain, stereo(mix(sine(50, 0.5, 3, RATE), noise(0.5, 0.3, 1, RATE))));
  const silence = stereo(new Float64Array(RATE / 10));
  const places = new Set();
  for (let tenths = 0; tenths < 600; tenths++) {
    play(chain, silence);
    for (const [path, values] of numbers) if (values.some((x) => x !== 0 && Math.abs(x) < under)) places.add(path);
  }
  expect([...places]).toEqual([]);
});

test.each([
  ['.processor.sum.lowLeft', 1e-310],
  ['.processor.hfil.shelves[1].state[0]', 1e-310],
  ['.processor.paths[0].down.history', 1e-40],
  ['.analysis.tracker.partials[2].harmonics[5].offset', 1e-310],
])('a denormal in %s would be found', (ending, value) => {
  const numbers = numbersIn(chainWith('bass.on'));
  const [path, values] = numbers.find(([other]) => other.endsWith(ending));
  values[0] = value;
  expect(denormalsAmong(numbers)).toEqual([path]);
});
