import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { quantumFrames } from '../../dsp/chain/latency.ts';
import * as SLOT from '../../dsp/parameters/slots.generated.ts';
import type { ChainRunner } from './chain-runner.ts';
import { COMMAND } from './exchange.ts';

/** V8 compiles a call into or out of WebAssembly at its 1000th use, and optimises a function within some thousands. */
const QUANTA = 1100;
const REQUESTS_PER_QUANTUM = 4;

/**
 * Frees what the set-up left, and an earlier chain's memory, so that V8 has no reason to do so between two blocks. This
 * flavour also gives the heap's empty pages back to the system.
 */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext("gc({ type: 'major', flavor: 'last-resort' })");
}

/**
 * Plays silence, with and without changes, until V8 has compiled the JavaScript around the chain. It would
 * otherwise hold up some early blocks for a millisecond or two.
 */
export function rehearse(runner: ChainRunner): void {
  const { command, frames, changeCount, changeFrames, changeSlots, changeValues, changeRamps, audio } = runner.exchange;
  for (const field of [audio, changeValues, changeRamps]) field.fill(0);
  changeSlots.fill(SLOT.bypass);
  changeFrames.set([0, 1]);
  frames[0] = quantumFrames(runner.chain.format.rateHz, false) / REQUESTS_PER_QUANTUM;
  for (let request = 0; request < QUANTA * REQUESTS_PER_QUANTUM; request++) {
    command[0] = request % 1000 === 0 ? COMMAND.restart : COMMAND.process;
    changeCount[0] = request % 2 === 0 ? 2 : 0;
    runner.play();
  }
}
