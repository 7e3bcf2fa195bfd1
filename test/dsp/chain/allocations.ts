// Run by allocations.test.ts in a process of its own. Plays rounds of sound while parameters change, and prints the bytes
// that the leanest round allocated. V8 allocates numbers until it has compiled a function, so the first rounds never get 0.
import { getHeapSpaceStatistics } from 'node:v8';
import { Chain } from '../../../dsp/chain/chain.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { noise } from '../../support/signals.ts';
import { variation } from '../../support/variation.ts';

const ROUNDS = 40;
const FRAMES = 256;

const steps = Array.from({ length: 12 }, (_, turn) => variation(packSettings({}), turn));
const input = [1, 2].map((seed) => noise(0.2, 0.1, seed));
const output = input.map((x) => new Float32Array(x.length));
const chain = new Chain({ rateHz: 48000, channels: 2 });

function round() {
  for (let step = 0; step < steps.length; step++) {
    chain.setAll(steps[step]);
    for (let at = 0; at + FRAMES <= input[0].length; at += FRAMES) chain.process(input, output, FRAMES, at);
  }
}

const used = () => getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_used_size;

function allocatedBy(work) {
  globalThis.gc({ type: 'minor' });
  const before = used();
  work();
  return used() - before;
}

let least = Infinity;
for (let n = 0; n < ROUNDS && least > 0; n++) {
  const bytes = allocatedBy(round) - allocatedBy(() => undefined);
  // Less than nothing means that a collection came between.
  if (bytes >= 0) least = Math.min(least, bytes);
}
console.log(least);
