import { copyFrames, type Channels } from '../blocks/block.ts';
import type { Address, Handle } from '../kernels/address.ts';
import { Arena, type Block, type Doubles } from '../kernels/arena.ts';
import { packSettings, SLOT_COUNT, type Settings } from '../parameters/settings.ts';
import { addPipeline, declareSlots, type Quantum, type Span } from './assemble.ts';
import type { Format } from './module.ts';
import { READOUT_COUNT } from './readouts.ts';

export const MIN_RATE_HZ = 8000;
export const MAX_RATE_HZ = 384000;

const CHUNK_FRAMES = 1024;

/** Sees every quantum on the audio path, so it may not allocate. The input is in time with the output. */
export interface Observer {
  observe(input: Block, output: Block, harmonics: Float64Array, readouts: Float64Array): void;
}

/** Bantam's whole chain, for one rate and number of channels. The constructor and `load` allocate; nothing else does. */
export class Chain {
  readonly format: Format;
  /** What the modules report, at the places that READOUT names. */
  readonly readouts: Float64Array;
  /** Its memory. Arrays that lie here need no copying: see `setFrom` and `processInPlace`. */
  readonly arena = new Arena((pipeline) => this.showQuantum(pipeline));
  private readonly core: Handle<'Chain'>;
  private readonly quanta: readonly Quantum[];
  private readonly chunk: Block;
  private readonly values: Doubles;
  private observer: Observer | null = null;

  /**
   * A `fixed` chain is far quicker to make, but has only the methods and the bypass that its first settings select, and
   * feeds no display. With a `span` it runs only those stages, and lags by their latency and one quantum;
   * `latencyFrames` stays that of the whole.
   */
  constructor(
    { rateHz, channels }: Format,
    settings: Settings = {},
    { fixed = false, span }: { fixed?: boolean; span?: Span } = {},
  ) {
    if (!(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
      throw new RangeError(`The sample rate is ${rateHz} Hz; Bantam works from ${MIN_RATE_HZ} to ${MAX_RATE_HZ} Hz`);
    }
    if (channels !== 1 && channels !== 2)
      throw new RangeError(`There are ${channels} channels; Bantam takes mono or stereo`);
    const { arena } = this;
    const values = packSettings(settings);
    this.format = { rateHz, channels };
    this.core = arena.kernels.createChain(rateHz, channels);
    declareSlots(arena.kernels, this.core);
    this.quanta = [false, true].map((lowLatency) =>
      addPipeline(arena, this.core, { rateHz, channels, lowLatency }, fixed ? values : undefined, span),
    );
    this.readouts = arena.doubles(READOUT_COUNT, arena.kernels.readoutsOf(this.core));
    this.chunk = arena.block(channels, CHUNK_FRAMES);
    this.values = arena.doubles(SLOT_COUNT);
    this.setAll(values);
    this.reset();
  }

  /** How far the output lags the input, for the `latency` that was last set. */
  get latencyFrames(): number {
    return this.arena.kernels.chainLatency(this.core);
  }

  /** Moves smoothly to new settings. Wrong ones throw a RangeError and change nothing. */
  load(settings: Settings): void {
    this.setAll(packSettings(settings));
  }

  /** Moves smoothly to the values that `packSettings` gave. */
  setAll(values: Float64Array): void {
    this.values.set(values);
    for (let slot = 0; slot < SLOT_COUNT; slot++) this.setFrom(slot, this.values, slot, 0);
  }

  /**
   * Moves one slot (see `slotOf`) smoothly to `source[at]`, which must be in its range, from the next frame on. That
   * takes the parameter's smoothing time, or `rampFrames` for a straight line of a host's automation.
   */
  set(slot: number, source: Float64Array, at: number, rampFrames = 0): void {
    this.values[slot] = source[at];
    this.setFrom(slot, this.values, slot, rampFrames);
  }

  /** The same from an array in `arena`. */
  setFrom(slot: number, source: Doubles, at: number, rampFrames: number): void {
    this.arena.kernels.setSlot(this.core, slot, (source.byteOffset + 8 * at) as Address, rampFrames);
  }

  observe(observer: Observer | null): void {
    this.observer = observer;
    this.arena.kernels.observeChain(this.core, observer !== null);
  }

  /** Clears all signal state and ends all smoothing. What follows equals the output of a new chain with these settings. */
  reset(): void {
    this.arena.kernels.resetChain(this.core);
  }

  /** Processes `frames` frames from frame `offset` on. Input and output may be the same arrays. */
  process(input: Channels, output: Channels, frames: number = input[0].length, offset = 0): void {
    const { chunk } = this;
    for (let at = offset, end = offset + frames; at < end; at += CHUNK_FRAMES) {
      const count = Math.min(end - at, CHUNK_FRAMES);
      for (let channel = 0; channel < chunk.length; channel++) copyFrames(input[channel], at, chunk[channel], 0, count);
      this.processInPlace(chunk, count, 0);
      for (let channel = 0; channel < chunk.length; channel++)
        copyFrames(chunk[channel], 0, output[channel], at, count);
    }
  }

  /** The same for a block in `arena`. */
  processInPlace(block: Block, frames: number, offset: number): void {
    this.arena.kernels.runChain(this.core, block[0].byteOffset, block[block.length - 1].byteOffset, offset, frames);
  }

  private showQuantum(pipeline: number): void {
    const { input, output, harmonics } = this.quanta[pipeline];
    this.observer?.observe(input, output, harmonics, this.readouts);
  }
}
