import type { Block, Channels } from '../blocks/block.ts';
import { Arena } from '../kernels/arena.ts';
import { packSettings, SLOT_COUNT, type Settings } from '../parameters/settings.ts';
import { slotOf } from '../parameters/table.ts';
import { Handover } from './handover.ts';
import type { Format } from './module.ts';
import { Pipeline, type Observer, type Span } from './pipeline.ts';
import { READOUT_COUNT } from './readouts.ts';
import { Smoother } from './smoother.ts';

export const MIN_RATE_HZ = 8000;
export const MAX_RATE_HZ = 384000;

const LATENCY = slotOf('latency');
const CHUNK_FRAMES = 512;

/** Bantam's whole chain, for one rate and number of channels. The constructor and `load` allocate; nothing else does. */
export class Chain {
  readonly format: Format;
  /** What the modules report, at the places that READOUT names. */
  readonly readouts = new Float64Array(READOUT_COUNT);
  private readonly smoother: Smoother;
  /** @internal One for each choice of `latency`. */
  readonly pipelines: readonly Pipeline[];
  private readonly handover: Handover;
  private readonly chunk: Block;
  private readonly spare: Block;
  private current = 0;

  /**
   * A `fixed` chain is far quicker to make, but has only the methods and the bypass that its first settings select, and
   * feeds no display. With a `span` it runs only those stages, and lags by their latency and one quantum;
   * `latencyFrames` stays that of the whole. An `arena` must be new or cleared.
   */
  constructor(
    { rateHz, channels }: Format,
    settings: Settings = {},
    { fixed = false, span, arena = new Arena() }: { fixed?: boolean; span?: Span; arena?: Arena } = {},
  ) {
    if (!(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
      throw new RangeError(`The sample rate is ${rateHz} Hz; Bantam works from ${MIN_RATE_HZ} to ${MAX_RATE_HZ} Hz`);
    }
    if (channels !== 1 && channels !== 2)
      throw new RangeError(`There are ${channels} channels; Bantam takes mono or stereo`);
    this.format = { rateHz, channels };
    this.smoother = new Smoother(rateHz);
    const values = packSettings(settings);
    this.pipelines = [false, true].map(
      (lowLatency) =>
        new Pipeline(
          { rateHz, channels, lowLatency },
          this.smoother,
          arena,
          this.readouts,
          fixed ? values : undefined,
          span,
        ),
    );
    this.handover = new Handover(arena, rateHz);
    this.chunk = arena.block(channels, CHUNK_FRAMES);
    this.spare = arena.block(channels, CHUNK_FRAMES);
    this.setAll(values);
    this.reset();
  }

  /** How far the output lags the input, for the `latency` that was last set. */
  get latencyFrames(): number {
    return this.pipelines[this.smoother.targets[LATENCY] | 0].latencyFrames;
  }

  /** Moves smoothly to new settings. Wrong ones throw a RangeError and change nothing. */
  load(settings: Settings): void {
    this.setAll(packSettings(settings));
  }

  /** Moves smoothly to the values that `packSettings` gave. */
  setAll(values: Float64Array): void {
    this.smoother.targets.set(values);
    for (let slot = 0; slot < SLOT_COUNT; slot++) this.smoother.follow(slot, 0);
  }

  /**
   * Moves one slot (see `slotOf`) smoothly to `source[at]`, which must be in its range, from the next frame on. That
   * takes the parameter's smoothing time, or `rampFrames` for a straight line of a host's automation.
   */
  set(slot: number, source: Float64Array, at: number, rampFrames = 0): void {
    this.smoother.targets[slot] = source[at];
    this.smoother.follow(slot, rampFrames);
  }

  observe(observer: Observer | null): void {
    this.pipelines[0].observer = this.pipelines[1].observer = observer;
  }

  /** Clears all signal state and ends all smoothing. What follows equals the output of a new chain with these settings. */
  reset(): void {
    this.smoother.reset();
    this.readouts.fill(0);
    this.handover.remainingFrames = 0;
    this.current = this.smoother.targets[LATENCY] | 0;
    this.pipelines[this.current].reset();
  }

  /** Processes `frames` frames from frame `offset` on. Input and output may be the same arrays. */
  process(input: Channels, output: Channels, frames: number = input[0].length, offset = 0): void {
    const { handover } = this;
    for (let at = offset, end = offset + frames; at < end;) {
      this.followLatency();
      const changing = handover.remainingFrames > 0;
      const count = changing ? Math.min(end - at, CHUNK_FRAMES, handover.remainingFrames) : end - at;
      if (changing) this.processBoth(input, output, count, at);
      else this.pipelines[this.current].process(input, at, output, at, count);
      this.smoother.now += count;
      at += count;
    }
  }

  private followLatency(): void {
    const wanted = this.smoother.targets[LATENCY] | 0;
    if (wanted === this.current || this.handover.remainingFrames > 0) return;
    this.pipelines[wanted].reset();
    this.handover.start(this.pipelines[wanted].latencyFrames);
  }

  private processBoth(input: Channels, output: Channels, frames: number, at: number): void {
    const { chunk, spare } = this;
    this.pipelines[this.current].process(input, at, chunk, 0, frames);
    this.pipelines[1 - this.current].process(input, at, spare, 0, frames);
    this.handover.mix(chunk, spare, frames);
    for (let channel = 0; channel < chunk.length; channel++) {
      for (let n = 0; n < frames; n++) output[channel][at + n] = chunk[channel][n];
    }
    if (this.handover.remainingFrames === 0) this.current = 1 - this.current;
  }
}
