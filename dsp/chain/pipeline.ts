import { audition } from '../audition/audition.ts';
import { NEPERS_PER_DB, type Block, type Channels } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { limiter } from '../dynamics/limiter.ts';
import { protection } from '../dynamics/protection.ts';
import type { Arena, Doubles } from '../kernels/arena.ts';
import { palModulator } from '../pal/pal.ts';
import { treble } from '../treble/treble.ts';
import { widen } from '../widen/widen.ts';
import { History } from './history.ts';
import { Lane } from './lane.ts';
import { latencyFrames, shareLatency } from './latency.ts';
import type { Mode, Module, Processor } from './module.ts';
import { BassOrPal } from './modules.ts';
import type { Smoother } from './smoother.ts';
import { Stage } from './stage.ts';

/** Sees every quantum on the audio path, so it may not allocate. The input is in time with the output. */
export interface Observer {
  observe(input: Block, output: Block, harmonics: Float64Array, readouts: Float64Array): void;
}

/**
 * The stages in their order, for one latency. It gathers its input into quanta of a fixed length, which is why the
 * output cannot depend on the host's blocks.
 */
export class Pipeline {
  readonly latencyFrames: number;
  observer: Observer | null = null;
  readonly quantumFrames: number;
  readonly arena: Arena;
  private readonly history: History;
  private readonly beforeGain: readonly Stage[];
  private readonly afterGain: readonly Stage[];
  private readonly gainDb: Lane;
  private readonly bypass: Lane;
  private readonly input: DelayLine;
  private readonly dry: Block;
  private readonly harmonics: Doubles;
  private readonly readouts: Float64Array;
  /** The next quantum's input up to `filled`, and the last one's output from there on. */
  private readonly quantum: Block;
  private filled = 0;

  constructor(mode: Mode, smoother: Smoother, arena: Arena, readouts: Float64Array, fixed?: Float64Array) {
    const budget = shareLatency(mode.rateHz, mode.lowLatency);
    const quantumFrames = budget.quantum;
    this.latencyFrames = latencyFrames(mode.rateHz, mode.lowLatency);
    this.quantumFrames = quantumFrames;
    this.arena = arena;
    this.history = new History(smoother, Math.ceil(this.latencyFrames / quantumFrames) + 1);
    this.input = new DelayLine(arena, mode.channels, this.latencyFrames - quantumFrames);
    this.quantum = arena.block(mode.channels, quantumFrames);
    this.dry = arena.block(mode.channels, quantumFrames);
    this.harmonics = arena.doubles(quantumFrames);
    this.readouts = readouts;

    let upstreamFrames = 0;
    const stage = (module: Module, budgetFrames: number): Stage => {
      const { rateHz, channels, lowLatency } = mode;
      const { harmonics, dry } = this;
      const setup = { rateHz, channels, lowLatency, quantumFrames, budgetFrames, arena, readouts, harmonics, dry };
      upstreamFrames += budgetFrames;
      return new Stage(module, setup, this.history, upstreamFrames - budgetFrames, fixed);
    };
    this.beforeGain = [
      stage(treble, budget.treble),
      stage(widen, budget.widen),
      stage(new BassOrPal(), budget.bass),
      stage(protection, budget.protect),
    ];
    this.gainDb = new Lane(arena, smoother, 'output.gain', quantumFrames, upstreamFrames);
    this.afterGain = [stage(limiter, budget.limiter), stage(palModulator, budget.modulator), stage(audition, 0)];
    this.bypass = new Lane(arena, smoother, 'bypass', quantumFrames, upstreamFrames);
  }

  /** Every method of every module. This allocates. */
  processors(): Processor[] {
    return [...this.beforeGain, ...this.afterGain].flatMap((stage) => stage.processors);
  }

  /** The methods that these values select. This allocates. */
  selected(values: Float64Array): Processor[] {
    return [...this.beforeGain, ...this.afterGain].flatMap((stage) => stage.processors[stage.select(values)] ?? []);
  }

  reset(): void {
    this.history.reset();
    this.input.reset();
    this.gainDb.reset();
    this.bypass.reset();
    for (let index = 0; index < this.beforeGain.length; index++) this.beforeGain[index].reset();
    for (let index = 0; index < this.afterGain.length; index++) this.afterGain[index].reset();
    for (let channel = 0; channel < this.quantum.length; channel++) this.quantum[channel].fill(0);
    this.filled = 0;
  }

  /** Processes `frames` frames that start at the smoother's present. The output may be the input. */
  process(input: Channels, inputAt: number, output: Channels, outputAt: number, frames: number): void {
    for (let done = 0; done < frames;) {
      const { filled, quantum } = this;
      const count = Math.min(frames - done, this.quantumFrames - filled);
      for (let channel = 0; channel < quantum.length; channel++) {
        this.exchange(input[channel], inputAt + done, output[channel], outputAt + done, quantum[channel], count);
      }
      this.gainDb.record(done, count, filled);
      this.bypass.record(done, count, filled);
      done += count;
      this.filled = (filled + count) & (this.quantumFrames - 1);
      if (this.filled > 0) return;
      this.history.advance(done);
      this.runQuantum();
    }
  }

  /** Takes output from the quantum, and puts input in its place. */
  private exchange(
    input: Channels[0],
    inputAt: number,
    output: Channels[0],
    outputAt: number,
    quantum: Float64Array,
    frames: number,
  ): void {
    const { filled } = this;
    for (let n = 0; n < frames; n++) {
      const sample = input[inputAt + n];
      output[outputAt + n] = quantum[filled + n];
      quantum[filled + n] = sample;
    }
  }

  private runQuantum(): void {
    const { quantum, arena, quantumFrames } = this;
    for (let channel = 0; channel < quantum.length; channel++)
      arena.kernels.tame(quantum[channel].byteOffset, quantumFrames);
    arena.copyBlock(quantum, this.dry);
    this.input.process(this.dry);
    arena.kernels.clearBytes(this.harmonics.byteOffset, 8 * quantumFrames);
    for (let index = 0; index < this.beforeGain.length; index++) this.beforeGain[index].process(quantum);
    this.applyGain(this.gainDb.advance());
    for (let index = 0; index < this.afterGain.length; index++) this.afterGain[index].process(quantum);
    this.applyBypass(this.bypass.advance());
    this.observer?.observe(this.dry, quantum, this.harmonics, this.readouts);
  }

  private applyGain(gainDb: Float64Array): void {
    const { moving } = this.gainDb;
    if (!moving && gainDb[0] === 0) return;
    const steady = Math.exp(gainDb[0] * NEPERS_PER_DB);
    for (let channel = 0; channel < this.quantum.length; channel++) {
      const samples = this.quantum[channel];
      for (let n = 0; n < samples.length; n++) samples[n] *= moving ? Math.exp(gainDb[n] * NEPERS_PER_DB) : steady;
    }
  }

  private applyBypass(bypass: Float64Array): void {
    if (!this.bypass.moving && bypass[0] === 0) return;
    for (let channel = 0; channel < this.quantum.length; channel++) {
      const samples = this.quantum[channel];
      const dry = this.dry[channel];
      for (let n = 0; n < samples.length; n++) {
        const share = bypass[n] * bypass[n] * (3 - 2 * bypass[n]);
        samples[n] = share * dry[n] + (1 - share) * samples[n];
      }
    }
  }
}
