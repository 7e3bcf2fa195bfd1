import type { Block, Channels } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import type { Arena, Doubles } from '../kernels/arena.ts';
import { slotOf } from '../parameters/table.ts';
import { DelayedParameter } from './delayed-parameter.ts';
import * as latency from './latency.ts';
import type { Mode, Processor } from './module.ts';
import { OutputGain } from './output-gain.ts';
import { ParameterHistory } from './parameter-history.ts';
import type { Smoother } from './smoother.ts';
import { Stage } from './stage.ts';
import { STAGES } from './stages.ts';

/** The places in STAGES from the first up to, but without, the second. */
export type Span = readonly [from: number, to: number];

/** The switches that play the chain's input. */
const DRY_SLOTS = [slotOf('bypass'), slotOf('audition.compare'), slotOf('audition.speaker')];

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
  private readonly history: ParameterHistory;
  private readonly stages: readonly (Stage | OutputGain)[];
  private readonly gainDb: DelayedParameter;
  private readonly bypass: DelayedParameter;
  private readonly input: DelayLine;
  private readonly dry: Block;
  private readonly needsDry: boolean;
  private readonly harmonics: Doubles;
  private readonly readouts: Float64Array;
  /** The next quantum's input up to `filled`, and the last one's output from there on. */
  private readonly quantum: Block;
  private filled = 0;

  constructor(
    mode: Mode,
    smoother: Smoother,
    arena: Arena,
    readouts: Float64Array,
    fixed?: Float64Array,
    span: Span = [0, STAGES.length],
  ) {
    const { rateHz, channels, lowLatency } = mode;
    const quantumFrames = latency.quantumFrames(rateHz, lowLatency);
    this.latencyFrames = latency.latencyFrames(rateHz, lowLatency);
    this.quantumFrames = quantumFrames;
    this.arena = arena;
    this.history = new ParameterHistory(smoother, Math.ceil(this.latencyFrames / quantumFrames) + 1);
    this.input = new DelayLine(arena, channels, this.latencyFrames - quantumFrames);
    this.quantum = arena.block(channels, quantumFrames);
    const dry = (this.dry = arena.block(channels, quantumFrames));
    const harmonics = (this.harmonics = arena.doubles(quantumFrames));
    this.readouts = readouts;
    this.needsDry = !fixed || DRY_SLOTS.some((slot) => fixed[slot] !== 0);

    const budgets = latency.shareLatency(STAGES, rateHz, lowLatency);
    const framesBefore = (place: number): number => budgets.slice(0, place).reduce((sum, frames) => sum + frames, 0);
    const gainPlace = STAGES.findIndex(({ modules }) => modules === 'outputGain');
    this.gainDb = new DelayedParameter(arena, smoother, 'output.gain', quantumFrames, framesBefore(gainPlace));
    this.bypass = new DelayedParameter(arena, smoother, 'bypass', quantumFrames, framesBefore(STAGES.length));
    this.stages = STAGES.slice(...span).map(({ modules }, index) => {
      const place = span[0] + index;
      if (modules === 'outputGain') return new OutputGain(this.gainDb);
      const setup = {
        rateHz,
        channels,
        lowLatency,
        quantumFrames,
        budgetFrames: budgets[place],
        upstreamFrames: framesBefore(place),
        arena,
        readouts,
        displayed: !fixed,
        harmonics,
        dry,
      };
      return new Stage(modules, setup, this.history, fixed);
    });
  }

  /** Every method of every module. This allocates. */
  processors(): Processor[] {
    return this.stages.flatMap((stage) => (stage instanceof Stage ? stage.processors : []));
  }

  /** The methods that these values select. This allocates. */
  selected(values: Float64Array): Processor[] {
    return this.stages.flatMap((stage) =>
      stage instanceof Stage ? (stage.processors[stage.select(values)] ?? []) : [],
    );
  }

  reset(): void {
    this.history.reset();
    this.input.reset();
    this.bypass.reset();
    for (let index = 0; index < this.stages.length; index++) this.stages[index].reset();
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
      arena.kernels.sanitise(quantum[channel].byteOffset, quantumFrames);
    if (this.needsDry) {
      arena.copyBlock(quantum, this.dry);
      this.input.process(this.dry);
    }
    arena.kernels.clearBytes(this.harmonics.byteOffset, 8 * quantumFrames);
    for (let index = 0; index < this.stages.length; index++) this.stages[index].process(quantum);
    this.applyBypass(this.bypass.advance());
    this.observer?.observe(this.dry, quantum, this.harmonics, this.readouts);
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
