import { Block, createBlock, doubles, lastOf } from '../kernels/arrays.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { Handover } from './handover.as.ts';
import { Pipeline } from './pipeline.as.ts';
import { Setup } from './processor.as.ts';
import * as READOUT from './readouts.generated.ts';
import { Smoother } from './smoother.as.ts';

const CHUNK_FRAMES = 512;

/** A pipeline for each choice of `latency`, and the handover between them. chain.ts puts it together. */
class Chain {
  readonly smoother: Smoother = new Smoother();
  readonly readouts: Float64Array = new Float64Array(READOUT.count);
  readonly pipelines: Pipeline[] = [];
  private readonly handover: Handover;
  private readonly chunk: Block;
  private readonly spare: Block;
  private current: i32 = 0;

  constructor(
    readonly rateHz: f64,
    readonly channels: i32,
  ) {
    this.handover = new Handover(rateHz);
    this.chunk = createBlock(channels, CHUNK_FRAMES);
    this.spare = createBlock(channels, CHUNK_FRAMES);
  }

  /** The choice of `latency` that was last set. */
  get wanted(): i32 {
    return i32(this.smoother.targetOf(SLOT.latency));
  }

  reset(): void {
    this.smoother.reset();
    this.readouts.fill(0);
    this.handover.remainingFrames = 0;
    this.current = this.wanted;
    this.pipelines[this.current].reset();
  }

  process(left: usize, right: usize, frames: i32): void {
    while (frames > 0) {
      this.followLatency();
      const changingFrames = min(this.handover.remainingFrames, CHUNK_FRAMES);
      const count = changingFrames > 0 ? min(frames, changingFrames) : frames;
      if (changingFrames > 0) this.processBoth(left, right, count);
      else this.pipelines[this.current].process(left, right, count);
      this.smoother.now += count;
      left += count << 3;
      right += count << 3;
      frames -= count;
    }
  }

  private followLatency(): void {
    if (this.wanted === this.current || this.handover.remainingFrames > 0) return;
    const pipeline = this.pipelines[this.wanted];
    pipeline.reset();
    this.handover.start(pipeline.latencyFrames);
  }

  private processBoth(left: usize, right: usize, frames: i32): void {
    const bytes = usize(frames) << 3;
    for (let pipeline = 0; pipeline < 2; pipeline++) {
      const block = pipeline === 0 ? this.chunk : this.spare;
      memory.copy(lastOf(block).dataStart, right, bytes);
      memory.copy(block[0].dataStart, left, bytes);
      this.pipelines[this.current ^ pipeline].process(block[0].dataStart, lastOf(block).dataStart, frames);
    }
    this.handover.mix(this.chunk, this.spare, frames);
    memory.copy(left, this.chunk[0].dataStart, bytes);
    memory.copy(right, lastOf(this.chunk).dataStart, bytes);
    if (this.handover.remainingFrames === 0) this.current ^= 1;
  }
}

export function createChain(rateHz: f64, channels: i32): Chain {
  return new Chain(rateHz, channels);
}

export function declareSlot(chain: Chain, slot: i32, smoothingMs: f64, span: f64, logarithmic: boolean): void {
  chain.smoother.addSlot(slot, (chain.rateHz * smoothingMs) / 1000, span, logarithmic);
}

/** The first is that of full latency, and the second that of low. */
export function addPipeline(
  chain: Chain,
  quantumFrames: i32,
  latencyFrames: i32,
  displayed: boolean,
  needsDry: boolean,
): Pipeline {
  const setup = new Setup(
    chain.rateHz,
    chain.channels,
    chain.pipelines.length > 0,
    quantumFrames,
    latencyFrames - quantumFrames,
    0,
    chain.readouts,
    displayed,
    doubles(quantumFrames),
    createBlock(chain.channels, quantumFrames),
  );
  const pipeline = new Pipeline(setup, chain.smoother, needsDry);
  chain.pipelines.push(pipeline);
  return pipeline;
}

export function readoutsOf(chain: Chain): usize {
  return chain.readouts.dataStart;
}

export function chainLatency(chain: Chain): i32 {
  return chain.pipelines[chain.wanted].latencyFrames;
}

/** The value is passed by its address: V8 would put a fraction on the heap. */
export function setSlot(chain: Chain, slot: i32, value: usize, rampFrames: i32): void {
  chain.smoother.set(slot, load<f64>(value), rampFrames);
}

export function observeChain(chain: Chain, observed: boolean): void {
  for (let index = 0; index < chain.pipelines.length; index++) chain.pipelines[index].observed = observed;
}

export function resetChain(chain: Chain): void {
  chain.reset();
}

/** In place. In mono, left and right are one array. */
export function runChain(chain: Chain, left: usize, right: usize, offset: i32, frames: i32): void {
  chain.process(left + (offset << 3), right + (offset << 3), frames);
}
