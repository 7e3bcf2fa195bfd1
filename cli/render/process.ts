// Audio through the chain, whole or in two parts. A block is valid until the next is asked for.
import { BLOCK_FRAMES, type Sound } from '../../codecs/types.ts';
import { createBlock } from '../../dsp/blocks/block.ts';
import type { Span } from '../../dsp/chain/assemble.ts';
import { Chain, type Observer } from '../../dsp/chain/chain.ts';
import { quantumFrames } from '../../dsp/chain/latency.ts';
import type { Format } from '../../dsp/chain/module.ts';
import { PROTECTION_STAGE, STAGES } from '../../dsp/chain/stages.ts';
import { isCorrecting } from '../../dsp/correction/correction.ts';
import type { Block } from '../../dsp/kernels/arena.ts';
import { packSettings, type Settings } from '../../dsp/parameters/settings.ts';

export type Blocks = AsyncIterable<Sound> | Iterable<Sound>;

/** A chain, with room in its own memory for the audio that it works on. */
class Runner {
  readonly chain: Chain;
  private readonly room: Block;

  constructor(format: Format, settings: Settings, span?: Span) {
    this.chain = new Chain(format, settings, { fixed: true, span });
    this.room = this.chain.arena.block(format.channels, BLOCK_FRAMES);
  }

  /** Adds `tailFrames` of silence to the input, and drops the first `earlyFrames` of the output. */
  async *run(blocks: Blocks, earlyFrames: number, tailFrames: number): AsyncGenerator<Sound> {
    const { chain, room } = this;
    function* pieces(block: Sound): Generator<Sound> {
      for (let at = 0; at < block[0].length; at += BLOCK_FRAMES) {
        const frames = Math.min(BLOCK_FRAMES, block[0].length - at);
        const dropped = Math.min(earlyFrames, frames);
        room.forEach((samples, channel) => samples.set(block[channel].subarray(at, at + frames)));
        chain.processInPlace(room, frames, 0);
        earlyFrames -= dropped;
        yield room.map((samples) => samples.subarray(dropped, frames));
      }
    }
    for await (const block of blocks) yield* pieces(block);
    yield* pieces(createBlock(room.length, tailFrames));
  }
}

/** The output is in time with the input, and of the same length. */
export function processAligned(format: Format, settings: Settings, blocks: Blocks): AsyncGenerator<Sound> {
  const runner = new Runner(format, settings);
  return runner.run(blocks, runner.chain.latencyFrames, runner.chain.latencyFrames);
}

export const withGain = (settings: Settings, gainDb: number): Settings => ({
  ...settings,
  parameters: { ...settings.parameters, 'output.gain': gainDb },
});

/**
 * The chain, cut before protection. At one `output.gain`, `back(front(blocks))` gives what `processAligned` does. Each
 * part may run any number of times.
 */
export class SplitChain {
  /** The correction fits its bass extension to the headroom that the output gain leaves, and the harmonics follow that. */
  readonly frontReadsGain: boolean;
  private readonly parts: readonly Runner[];
  private readonly settings: Settings;
  /** Each part gathers a quantum, where the whole gathers only one. */
  private readonly quantumFrames: number;

  constructor(format: Format, settings: Settings) {
    const spans = [
      [0, PROTECTION_STAGE],
      [PROTECTION_STAGE, STAGES.length],
    ] as const;
    this.settings = settings;
    this.frontReadsGain = isCorrecting(packSettings(settings));
    this.parts = spans.map((span) => new Runner(format, settings, span));
    this.quantumFrames = quantumFrames(format.rateHz, settings.parameters?.latency === 'low');
  }

  front(blocks: Blocks, gainDb: number): AsyncGenerator<Sound> {
    const chain = this.restart(this.parts[0].chain, gainDb);
    return this.parts[0].run(blocks, this.quantumFrames, chain.latencyFrames);
  }

  back(blocks: Blocks, gainDb: number, observer: Observer | null = null): AsyncGenerator<Sound> {
    const chain = this.restart(this.parts[1].chain, gainDb);
    chain.observe(observer);
    return this.parts[1].run(blocks, chain.latencyFrames, this.quantumFrames);
  }

  private restart(chain: Chain, gainDb: number): Chain {
    chain.load(withGain(this.settings, gainDb));
    chain.reset();
    return chain;
  }
}
