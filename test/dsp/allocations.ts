// Run by withstands.ts in a process of its own. Plays rounds of sound while parameters change, and prints the bytes that
// the leanest round allocated. V8 allocates numbers until it has compiled a function, so the first rounds never get 0.
import { readFileSync } from 'node:fs';
import { getHeapSpaceStatistics } from 'node:v8';
import { Chain } from '../../dsp/chain/chain.ts';
import { packSettings } from '../../dsp/parameters/settings.ts';

const ROUNDS = 40;
const FRAMES = 256;

const { rate, settings, sound } = JSON.parse(readFileSync(0, 'utf8'));
const steps = settings.map(packSettings);
const input = sound.map((x) => Float64Array.from(x));
const output = input.map((x) => x.slice());
const chain = new Chain({ rateHz: rate, channels: input.length }, settings[0]);
const blocksPerStep = Math.ceil((0.2 * rate) / FRAMES);
const blocks = Math.floor(input[0].length / FRAMES);

function round() {
  for (let step = 0, block = 0; step < steps.length; step++) {
    chain.setAll(steps[step]);
    for (let n = 0; n < blocksPerStep; n++) chain.process(input, output, FRAMES, (block++ % blocks) * FRAMES);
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
