// Before the host's first block, every branch of every method runs on made-up audio. compiler.ts says why.
import { createTapBuffer, Tap } from '../../dsp/analysis/tap.ts';
import type { Block } from '../../dsp/blocks/block.ts';
import { Chain } from '../../dsp/chain/chain.ts';
import type { Format } from '../../dsp/chain/module.ts';
import type { Pipeline } from '../../dsp/chain/pipeline.ts';
import { Path } from '../../dsp/chain/stage.ts';
import type { Address } from '../../dsp/kernels/address.ts';
import * as carrier from '../../dsp/pal/carrier.ts';
import { FLAT_PARAMETERS, packSettings, SLOT_COUNT } from '../../dsp/parameters/settings.ts';
import { slotOf, type ParameterValues } from '../../dsp/parameters/table.ts';
import { collectGarbage, compile, watch } from './compiler.ts';
import { COMMAND, type Exchange } from './exchange.ts';
import { passages, SCENES, variation, type Passages } from './material.ts';
import { ChainRunner } from './chain-runner.ts';

const VARIATIONS = 12;
const BRIEF_ROUNDS = 3;
const LATENCY = slotOf('latency');
/** It comes as a ramp of automation, and the others as jumps. */
const ANGLE = slotOf('speaker.angle');
/** Long enough for a change to get through the chain, and for its handover to end. */
const CHANGE_MS = 110;

/** One way to play something: at these values, this passage for so many quanta. */
type Step = readonly [values: Float64Array, passage: keyof Passages, quanta: number];

class Rehearsal {
  private readonly runner: ChainRunner;
  private readonly sounds: Passages;
  /** Each processor alone, so that none waits for the audio to get through the stages before it. */
  private readonly solos: { path: Path; index: number; block: Block; steps: readonly Step[] }[] = [];
  /** The whole chain, as the shim drives it. Each run starts with a restart. */
  private readonly runs: (readonly Step[])[] = [];

  constructor(runner: ChainRunner) {
    const { format, pipelines } = runner.chain;
    const settings = Array.from({ length: VARIATIONS }, (_, turn) => variation(packSettings({}), turn));
    this.runner = runner;
    this.sounds = passages(pipelines[0].arena, format.rateHz);
    pipelines.forEach((pipeline, latency) => this.addSolos(pipeline, latency, settings));
    for (let turn = 0; turn < VARIATIONS; turn++)
      this.runs.push([turn, turn + 1].map((n) => [settings[n % VARIATIONS], 'chord', 2]));
    const flat = (parameters: ParameterValues = {}): Float64Array =>
      packSettings({ parameters: { ...FLAT_PARAMETERS, ...parameters } });
    const quanta = this.quantaIn(CHANGE_MS, pipelines[0]);
    for (const sideband of ['upper', 'lower'] as const) {
      const drive: ParameterValues = {
        'pal.on': true,
        'pal.bass': 'off',
        'pal.modulation': 'ssb',
        'pal.sideband': sideband,
      };
      this.runs.push([[flat({ ...drive, 'audition.compare': true }), 'note', 16]]);
    }
    this.runs.push([
      [flat(), 'note', 2],
      [flat({ 'audition.speaker': true, bypass: true, 'output.gain': 1.5 }), 'note', quanta],
      [flat({ latency: 'low', 'limiter.on': true }), 'note', quanta],
      [flat({ latency: 'low', 'audition.compare': true, 'output.gain': 1.5 }), 'note', quanta >> 2],
      [flat({ latency: 'low' }), 'note', quanta >> 2],
    ]);
  }

  play(): void {
    for (const { path, index, block, steps } of this.solos) {
      for (let step = 0; step < steps.length; step++) {
        if (step === 0) path.begin(index, steps[step][0]);
        else path.configure(steps[step][0]);
        this.solo(path, block, steps[step]);
      }
    }
    for (const steps of this.runs) for (let step = 0; step < steps.length; step++) this.run(steps[step], step === 0);
  }

  private quantaIn(ms: number, { quantumFrames }: Pipeline): number {
    return Math.ceil((ms * this.runner.chain.format.rateHz) / 1000 / quantumFrames);
  }

  private addSolos(pipeline: Pipeline, latency: number, settings: readonly Float64Array[]): void {
    const block = pipeline.arena.block(this.runner.audio.length, pipeline.quantumFrames);
    const processors = pipeline.processors();
    // Through a Path, as in a stage, so that its code too has met every class of processor.
    const path = new Path({ arena: pipeline.arena, channels: block.length, budgetFrames: 0 }, processors);
    processors.forEach((_, index) => {
      const steps = Array.from({ length: BRIEF_ROUNDS }, (_, round): Step => [
        settings[(index + round) % VARIATIONS],
        'chord',
        1,
      ]);
      this.solos.push({ path, index, block, steps });
    });
    for (const { parameters, loudspeaker, steps } of SCENES) {
      const valuesOf = (changes = {}): Float64Array =>
        packSettings({ parameters: { ...FLAT_PARAMETERS, ...parameters, ...changes }, loudspeaker });
      if (valuesOf()[LATENCY] !== latency) continue;
      const packed = steps.map(([passage, ms, changes]): Step => [
        valuesOf(changes),
        passage,
        this.quantaIn(ms, pipeline),
      ]);
      for (const processor of pipeline.selected(valuesOf()))
        this.solos.push({ path, index: processors.indexOf(processor), block, steps: packed });
    }
  }

  private solo(path: Path, block: Block, [, passage, quanta]: Step): void {
    const { kernels } = this.runner.chain.pipelines[0].arena;
    const sound = this.sounds[passage];
    const { length } = block[0];
    for (let quantum = 0; quantum < quanta; quantum++) {
      const at = (quantum * length) % sound[0].length;
      for (let channel = 0; channel < block.length; channel++)
        kernels.copyBytes((sound[channel].byteOffset + 8 * at) as Address, block[channel].byteOffset, 8 * length);
      path.process(block);
    }
  }

  private run([values, passage, quanta]: Step, restart: boolean): void {
    const { runner } = this;
    const { command, frames, changeCount, changeFrames, changeSlots, changeValues, changeRamps } = runner.exchange;
    const { quantumFrames } = runner.chain.pipelines[0];
    for (let slot = 0; slot < SLOT_COUNT; slot++) changeSlots[slot] = slot;
    changeFrames.fill(restart ? 0 : 1);
    changeRamps.fill(0)[ANGLE] = quantumFrames;
    changeValues.set(values);
    for (let done = 0; done < quanta; done += 2) {
      command[0] = restart && done === 0 ? COMMAND.restart : COMMAND.process;
      frames[0] = 2 * quantumFrames + 1;
      changeCount[0] = done === 0 ? SLOT_COUNT : 0;
      for (const samples of runner.audio) samples.set(this.sounds[passage][0].subarray(0, frames[0]));
      runner.play();
    }
  }
}

/** For an engine that follows one whose warm-up failed. V8 compiles its code as it plays. */
export function coldRunner(format: Format, exchange: Exchange, tap: SharedArrayBuffer): ChainRunner {
  const chain = new Chain(format);
  chain.observe(new Tap(tap, chain.format));
  return new ChainRunner(chain, exchange);
}

let latest: Chain | undefined;

/**
 * V8 keeps compiled code only while the kernels that it calls and some object of each class that it knows are alive. So
 * a new chain takes over the last one's arena, and is made before that one goes.
 */
function nextChain(format: Format): Chain {
  const arena = latest?.pipelines[0].arena;
  arena?.clear();
  latest = new Chain(format, {}, { arena });
  // Code that knows the earlier chain itself is thrown away with it, which must not happen later.
  if (arena) collectGarbage('regular');
  return latest;
}

/**
 * A runner whose code is all compiled, on a heap without garbage. Its chain needs a restart. Drop any earlier one first:
 * this one takes its memory.
 */
export function warmRunner(format: Format, exchange: Exchange, tap: SharedArrayBuffer): ChainRunner {
  watch();
  const chain = nextChain(format);
  // An editor that is open must not see the rehearsal.
  chain.observe(new Tap(createTapBuffer(), chain.format));
  const runner = new ChainRunner(chain, exchange);
  const rehearsal = new Rehearsal(runner);
  rehearsal.play();
  // These are the only functions on the audio path that no object holds.
  compile([runner, { ...carrier }], () => {
    rehearsal.play();
    // These calls start compiles of their own, which must also end before the first block.
    chain.observe(new Tap(tap, chain.format));
  });
  return runner;
}
