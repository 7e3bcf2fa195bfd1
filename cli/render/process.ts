// Audio through the chain, whole or in two parts. Blocks are changed in place.
import type { Sound } from '../../codecs/types.ts';
import { Chain, type Observer } from '../../dsp/chain/chain.ts';
import { quantumFrames } from '../../dsp/chain/latency.ts';
import type { Format } from '../../dsp/chain/module.ts';
import { PROTECTION_STAGE, STAGES } from '../../dsp/chain/stages.ts';
import type { Settings } from '../../dsp/parameters/settings.ts';

export type Blocks = AsyncIterable<Sound> | Iterable<Sound>;

/** Adds `tailFrames` of silence to the input, and drops the first `earlyFrames` of the output. */
async function* through(chain: Chain, blocks: Blocks, earlyFrames: number, tailFrames: number): AsyncGenerator<Sound> {
  const run = (block: Sound): Sound => {
    chain.process(block, block);
    const dropped = Math.min(earlyFrames, block[0].length);
    earlyFrames -= dropped;
    return block.map((channel) => channel.subarray(dropped));
  };
  for await (const block of blocks) yield run(block);
  yield run(Array.from({ length: chain.format.channels }, () => new Float64Array(tailFrames)));
}

/** The output is in time with the input, and of the same length. */
export const processAligned = (chain: Chain, blocks: Blocks): AsyncGenerator<Sound> =>
  through(chain, blocks, chain.latencyFrames, chain.latencyFrames);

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
  private readonly parts: readonly Chain[];
  private readonly settings: Settings;
  /** Each part gathers a quantum, where the whole gathers only one. */
  private readonly quantumFrames: number;

  constructor(format: Format, settings: Settings) {
    const spans = [
      [0, PROTECTION_STAGE],
      [PROTECTION_STAGE, STAGES.length],
    ] as const;
    this.settings = settings;
    this.frontReadsGain = settings.parameters?.['correction.on'] === true;
    this.parts = spans.map((span) => new Chain(format, settings, { fixed: true, span }));
    this.quantumFrames = quantumFrames(format.rateHz, settings.parameters?.latency === 'low');
  }

  front(blocks: Blocks, gainDb: number): AsyncGenerator<Sound> {
    const chain = this.restart(this.parts[0], gainDb);
    return through(chain, blocks, this.quantumFrames, chain.latencyFrames);
  }

  back(blocks: Blocks, gainDb: number, observer: Observer | null = null): AsyncGenerator<Sound> {
    const chain = this.restart(this.parts[1], gainDb);
    chain.observe(observer);
    return through(chain, blocks, chain.latencyFrames, this.quantumFrames);
  }

  private restart(chain: Chain, gainDb: number): Chain {
    chain.load(withGain(this.settings, gainDb));
    chain.reset();
    return chain;
  }
}
