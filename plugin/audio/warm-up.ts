// V8 interprets a function, and allocates its numbers, until it has run often enough to be compiled; and it throws the
// compiled code away on meeting a branch or a class that it had not seen. So before the host's first block, every method
// of every module runs on made-up sound: first briefly, so that V8 sees all of them before it compiles any, then longer.
import type { Block } from '../../dsp/blocks/block.ts';
import type { Processor } from '../../dsp/chain/module.ts';
import { SLOT_COUNT } from '../../dsp/parameters/settings.ts';
import { slotOf } from '../../dsp/parameters/table.ts';
import { tuneCompiler } from './compiler.ts';
import { COMMAND } from './exchange.ts';
import { passages, variation } from './material.ts';
import type { Player } from './player.ts';

const VARIATIONS = 12;
/** How long each method plays in a round. */
const BRIEF_QUANTA = [1, 2, 8];
const LONG_QUANTA = 96;
/** It gets what Node's start has left of the half second in which an instance should activate, and at least the least. */
const READY_AT_MS = 450;
const LEAST_MS = 200;

const collectGarbage = tuneCompiler();

class Rehearsal {
  private readonly untilMs: number;
  private readonly player: Player;
  private readonly processors: readonly Processor[];
  private readonly block: Block;
  /** For each passage, its quanta. */
  private readonly sounds: Float64Array[][][];
  private readonly settings: Float64Array[];

  constructor(player: Player, values: Float64Array, untilMs: number) {
    this.untilMs = untilMs;
    const { format, pipelines } = player.chain;
    const pipeline = pipelines[values[slotOf('latency')]];
    const frames = pipeline.quantumFrames;
    this.player = player;
    this.processors = pipeline.processors();
    this.block = pipeline.arena.block(format.channels, frames);
    this.sounds = passages(format.rateHz).map((sound) =>
      Array.from({ length: sound[0].length / frames }, (_, n) =>
        sound.map((x) => x.subarray(n * frames, (n + 1) * frames)),
      ),
    );
    this.settings = [values, ...Array.from({ length: VARIATIONS }, (_, turn) => variation(values, turn))];
  }

  get late(): boolean {
    return performance.now() > this.untilMs;
  }

  /** Each method alone, so that none waits for the sound to get through the stages before it. */
  methods(round: number, quanta: number): void {
    this.processors.forEach((processor, index) => {
      if (this.late) return;
      processor.configure(this.settings[(round + index) % this.settings.length]);
      processor.reset();
      for (let quantum = 0; quantum < quanta; quantum++) {
        if (quantum % 4 === 3 && quantum < 32)
          processor.configure(this.settings[(round + quantum) % this.settings.length]);
        this.fill(this.block, round + (quantum >> 6), quantum);
        processor.process(this.block);
      }
    });
  }

  /** The whole chain as the shim drives it, with a restart and then a change of every value. Round 0 has the instance's own. */
  chain(round: number, quanta: number): void {
    const { player } = this;
    const { command, frames, changeCount, changeFrames, changeSlots, changeValues } = player.exchange;
    for (let slot = 0; slot < SLOT_COUNT; slot++) changeSlots[slot] = slot;
    for (let quantum = 0; quantum < 2 * quanta; quantum++) {
      command[0] = quantum === 0 ? COMMAND.restart : COMMAND.process;
      frames[0] = this.block[0].length - (quantum & 1);
      changeCount[0] = quantum < 2 ? SLOT_COUNT : 0;
      changeFrames.fill(quantum & 1);
      changeValues.set(this.settings[(round * (1 + quantum)) % this.settings.length]);
      this.fill(player.audio, round, quantum);
      player.play();
    }
  }

  private fill(block: readonly Float64Array[], passage: number, quantum: number): void {
    const sound = this.sounds[passage % this.sounds.length];
    for (let channel = 0; channel < block.length; channel++) block[channel].set(sound[quantum % sound.length][channel]);
  }
}

function rehearse(player: Player, values: Float64Array, budgetMs: number): void {
  const rehearsal = new Rehearsal(player, values, performance.now() + budgetMs);
  BRIEF_QUANTA.forEach((quanta, round) => {
    rehearsal.methods(round, quanta);
    rehearsal.chain(round, quanta);
  });
  for (let round = BRIEF_QUANTA.length; round < VARIATIONS; round++) rehearsal.chain(round, 1);
  // On a busy machine the time runs out, so the handovers and what the instance will play come first.
  rehearsal.chain(1, LONG_QUANTA);
  rehearsal.chain(0, LONG_QUANTA);
  for (let round = 1; !rehearsal.late; round++) {
    rehearsal.methods(round, round === 1 ? LONG_QUANTA / 8 : LONG_QUANTA);
    rehearsal.chain(round, LONG_QUANTA);
  }
}

/** `values` are the instance's own. It leaves the chain in need of a restart, and the heap without garbage. */
export function warmUp(player: Player, values: Float64Array): void {
  rehearse(player, values, Math.max(LEAST_MS, READY_AT_MS - 1000 * process.uptime()));
  collectGarbage();
}
