// V8 interprets a function, and allocates its numbers, until it has run often enough to be compiled. So the audio path
// runs on made-up sound before the host's first block.
import { SLOT_COUNT } from '../../dsp/parameters/settings.ts';
import { PARAMETERS } from '../../dsp/parameters/table.ts';
import { fromNormalised, rangeOf } from '../../dsp/parameters/values.ts';
import { COMMAND } from './exchange.ts';
import type { Player } from './player.ts';

/** Activation may take 0.5 s, and Node needs some of that to start. */
const BUDGET_MS = 200;
const BLOCK_FRAMES = 256;
const BLOCKS_PER_SCENE = 32;

/** Every module on, with the `turn`th method of each, and every number moved a little. */
function tour(values: Float64Array, turn: number): Float64Array {
  return values.map((value, slot) => {
    const parameter = PARAMETERS[slot];
    if (parameter?.role !== 'sound' || !parameter.automatable) return value;
    if (parameter.kind === 'number') return fromNormalised(parameter, 0.4 + 0.1 * (turn % 3));
    if (parameter.kind === 'choice') return turn % (rangeOf(parameter)[1] + 1);
    // Parametric pre-processing takes the place of the bass module.
    return parameter.id === 'pal.on' ? Number(turn % 5 === 4) : 1;
  });
}

function playScene(player: Player, values: Float64Array, glideTo: Float64Array): void {
  const { command, frames, changeCount, changeFrames, changeSlots, changeValues } = player.exchange;
  frames[0] = BLOCK_FRAMES;
  for (let slot = 0; slot < SLOT_COUNT; slot++) changeSlots[slot] = slot;
  for (let block = 0; block < BLOCKS_PER_SCENE; block++) {
    command[0] = block === 0 ? COMMAND.restart : COMMAND.process;
    changeCount[0] = block < 2 ? SLOT_COUNT : 0;
    changeFrames.fill(block);
    changeValues.set(block === 0 ? values : glideTo);
    for (const channel of player.audio) {
      for (let n = 0; n < BLOCK_FRAMES; n++) {
        channel[n] = 0.7 * Math.sin((2 * Math.PI * n) / BLOCK_FRAMES) + 0.4 * (Math.random() - 0.5);
      }
    }
    player.play();
  }
}

/** Plays the instance's own `values`, and the other methods in between. It leaves the chain in need of a restart. */
export function warmUp(player: Player, values: Float64Array): void {
  const until = performance.now() + BUDGET_MS;
  for (let turn = 0; performance.now() < until; turn++) {
    playScene(player, values, values);
    playScene(player, tour(values, turn), tour(values, turn + 1));
  }
}
