import { audition } from '../audition/audition.ts';
import { createBlock, NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { limiter } from '../dynamics/limiter.ts';
import { protection } from '../dynamics/protection.ts';
import type { Arena } from '../kernels/arena.ts';
import { palModulator } from '../pal/pal.ts';
import { treble } from '../treble/treble.ts';
import { widen } from '../widen/widen.ts';
import { History } from './history.ts';
import { Lane } from './lane.ts';
import { latencyFrames, shareLatency } from './latency.ts';
import type { Mode, Module } from './module.ts';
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
  private readonly quantumFrames: number;
  private readonly history: History;
  private readonly beforeGain: readonly Stage[];
  private readonly afterGain: readonly Stage[];
  private readonly gainDb: Lane;
  private readonly bypass: Lane;
  private readonly input: DelayLine;
  private readonly dry: Block;
  private readonly harmonics: Float64Array;
  private readonly readouts: Float64Array;
  /** The next quantum's input up to `filled`, and the last one's output from there on. */
  private readonly quantum: Block;
  private filled = 0;

  constructor(mode: Mode, smoother: Smoother, arena: Arena, readouts: Float64Array) {
    const budget = shareLatency(mode.rateHz, mode.lowLatency);
    const quantumFrames = budget.quantum;
    this.latencyFrames = latencyFrames(mode.rateHz, mode.lowLatency);
    this.quantumFrames = quantumFrames;
    this.history = new History(smoother, Math.ceil(this.latencyFrames / quantumFrames) + 1);
    this.input = new DelayLine(mode.channels, quantumFrames, this.latencyFrames);
    this.quantum = createBlock(mode.channels, quantumFrames);
    this.dry = createBlock(mode.channels, quantumFrames);
    this.harmonics = new Float64Array(quantumFrames);
    this.readouts = readouts;

    let upstreamFrames = 0;
    const stage = (module: Module, budgetFrames: number): Stage => {
      const { rateHz, channels, lowLatency } = mode;
      const { harmonics, dry } = this;
      const setup = { rateHz, channels, lowLatency, quantumFrames, budgetFrames, arena, readouts, harmonics, dry };
      upstreamFrames += budgetFrames;
      return new Stage(module, setup, this.history, upstreamFrames - budgetFrames);
    };
    this.beforeGain = [
      stage(treble, budget.treble),
      stage(widen, budget.widen),
      stage(new BassOrPal(), budget.bass),
      stage(protection, budget.protect),
    ];
    this.gainDb = new Lane(smoother, 'output.gain', quantumFrames, upstreamFrames);
    this.afterGain = [stage(limiter, budget.limiter), stage(palModulator, budget.modulator), stage(audition, 0)];
    this.bypass = new Lane(smoother, 'bypass', quantumFrames, upstreamFrames);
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

  /** Works in place on the first `frames` of a block that starts at the smoother's present. */
  process(block: Block, frames: number): void {
    for (let done = 0; done < frames;) {
      const { filled } = this;
      const count = Math.min(frames - done, this.quantumFrames - filled);
      for (let channel = 0; channel < block.length; channel++) {
        const outer = block[channel];
        const inner = this.quantum[channel];
        for (let n = 0; n < count; n++) {
          const sample = outer[done + n];
          outer[done + n] = inner[filled + n];
          inner[filled + n] = sample;
        }
      }
      this.gainDb.record(done, count, filled);
      this.bypass.record(done, count, filled);
      done += count;
      this.filled = (filled + count) % this.quantumFrames;
      if (this.filled > 0) return;
      this.history.advance(done);
      this.runQuantum();
    }
  }

  private runQuantum(): void {
    const { quantum } = this;
    this.input.write(quantum);
    this.input.read(this.dry, this.latencyFrames - this.quantumFrames);
    this.harmonics.fill(0);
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
