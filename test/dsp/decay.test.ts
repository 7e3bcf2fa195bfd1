// `withstands` looks for denormals in all that TypeScript can reach. The state of an AssemblyScript class is out of its
// sight, so this reads the arena's memory itself, and looks for values on their way down.
import { expect, test } from 'vitest';
import { Chain } from '../../dsp/chain/chain.ts';
import { flat, play } from '../support/render.ts';
import { mix, noise, sine, stereo } from '../support/signals.ts';
import { LAPTOP_CURVE } from './loudspeaker/curves.ts';

const RATE = 16000;
/** Smaller still are the bits of counts and addresses, read as doubles. */
const isVanishing = (x, under) => Math.abs(x) > 1e-290 && Math.abs(x) < under;

test.each([
  ['limiter.on', 1e-100],
  ['protect.on', 1e-100],
  ['leveller.on', 1e-100],
  // Its bells hold floats. Two of 1e-30, read as one double, are about this.
  ['correction.on', 1e-243],
])('%s flushes its state in silence', (id, under) => {
  const settings = flat({ [id]: true }, { response: LAPTOP_CURVE });
  const chain = new Chain({ rateHz: RATE, channels: 2 }, settings, { fixed: true });
  const end = chain.pipelines[0].arena.doubles(1);
  const memory = new Float64Array(end.buffer, 0, end.byteOffset / 8);
  const atRest = memory.slice();
  play(chain, stereo(mix(sine(50, 0.5, 3, RATE), noise(0.5, 0.3, 1, RATE))));
  expect(memory.some((x, at) => Math.abs(x - atRest[at]) > 0.1)).toBe(true);
  const silence = stereo(new Float64Array(RATE / 10));
  const places = new Set();
  for (let tenths = 0; tenths < 600; tenths++) {
    play(chain, silence);
    for (let at = 0; at < memory.length; at++)
      if (isVanishing(memory[at], under) && memory[at] !== atRest[at]) places.add(at);
  }
  expect([...places]).toEqual([]);
});
